// MusicXML 4.0, partwise and at concert pitch.
import { type Kind, warnOfLosses } from '../../losses.js';
import type { Score } from '../../model.js';
import { Output } from '../../notation/output.js';
import { sheetOf } from '../../notation/sheet.js';
import type { Problems } from '../../problems.js';
import { writeHeader } from './write-header.js';
import { writePart } from './write-part.js';

const DROPPED: Kind[] = ['other controllers', 'pitch bends', 'aftertouch', 'sysex messages'];

export function writeMusicXml(score: Score, problems: Problems): string {
  const { bars, parts } = sheetOf(score, problems);
  const out = new Output(problems);
  out.line('<?xml version="1.0" encoding="UTF-8"?>');
  out.line(
    '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">',
  );
  out.line('<score-partwise version="4.0">');
  writeHeader(score.metadata, parts, out);
  for (const [index, part] of parts.entries()) writePart(part, index, bars, out);
  out.line('</score-partwise>');
  warnOfLosses(score, 'MusicXML', DROPPED, problems);
  return out.text;
}
