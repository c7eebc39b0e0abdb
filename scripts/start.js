// `npm start`: builds what is needed, then runs `groovelog demo`.
await import('./setup.js');

// npm runs scripts in the package's folder, but the paths given are relative to the user's.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'demo');
await import('../dist/src/cli/main.js');
