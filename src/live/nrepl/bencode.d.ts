// The package has no types.
declare module 'bencode' {
  const bencode: { encode(value: unknown): Uint8Array };
  // oxlint-disable-next-line import/no-default-export
  export default bencode;
}
