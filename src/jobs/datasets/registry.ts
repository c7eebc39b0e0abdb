// The datasets that MusPy names, with the facts that its source states (muspy/datasets/*.py).
import { GroovelogError, quote } from '../../errors.js';
import { parse, text } from '../../validate.js';
import type { DatasetInfo } from './info.js';

const LAKH = {
  homepage: 'https://colinraffel.com/projects/lmd/',
  license: 'CC BY 4.0',
  extensions: ['.mid'],
};
const MAESTRO = {
  homepage: 'https://magenta.tensorflow.org/datasets/maestro',
  license: 'CC BY-NC-SA 4.0',
  extensions: ['.midi'],
};
const HYMNAL = {
  homepage: 'https://www.hymnal.net/',
  extensions: ['.mid'],
  note: 'It has no archive: its site serves one hymn at a time.',
};
const maestroUrl = (version: string) =>
  `https://storage.googleapis.com/magentadata/datasets/maestro/${version}/maestro-${version}-midi.zip`;

const DATASETS: DatasetInfo[] = [
  {
    name: 'emopia',
    title: 'EMOPIA Dataset',
    homepage: 'https://annahung31.github.io/EMOPIA/',
    license: 'CC BY 4.0',
    archive: {
      url: 'https://zenodo.org/record/5257995/files/EMOPIA_2.2.zip',
      md5: 'bad5171786a4898f37fc2678e99afd94',
    },
    extensions: ['.mid'],
    note: "The second character of a file's name is its class of emotion.",
  },
  {
    name: 'essen',
    title: 'Essen Folk Song Database',
    homepage: 'https://ifdo.ca/~seymour/runabc/esac/esacdatabase.html',
    archive: {
      url: 'https://ifdo.ca/~seymour/runabc/esac/esac.zip',
      size: 1_700_981,
      md5: '4636bd27b8ba4c57d2ef7db00d9eedc1',
      sha256: '7957cf8f7a036dac9d807330548816967a13a4f598247e2a0f38aeccf04c7553',
    },
    extensions: ['.abc'],
  },
  {
    name: 'haydn',
    title: 'Haydn Op.20 Dataset',
    homepage: 'https://doi.org/10.5281/zenodo.1095630',
    archive: {
      url: 'https://github.com/napulen/haydn_op20_harm/releases/download/v1.3/haydnop20v1.3_annotated.zip',
      size: 130_954,
      md5: '1c65c8da312e1c9dda681d0496bf527f',
      sha256: '96986cccebfd37a36cc97a2fc0ebcfbe22d5136e622b21e04ea125d589f5073b',
    },
    extensions: ['.hrm'],
    note: 'Its files are Humdrum, which groovelog does not read.',
  },
  { name: 'hymnal', title: 'Hymnal Dataset', ...HYMNAL },
  { name: 'hymnal-tune', title: 'Hymnal Dataset (tune only)', ...HYMNAL },
  {
    name: 'jsb',
    title: 'JSB Chorales Dataset',
    homepage: 'http://www-etud.iro.umontreal.ca/~boulanni/icml2012',
    archive: {
      url: 'http://www-etud.iro.umontreal.ca/~boulanni/JSB%20Chorales.zip',
      size: 215_242,
      md5: '2fb72faf2659e82e9de08b16f2cca1e9',
      sha256: '69924294546a71620c06374085cd6b0300665ea215e2f854f65a11929f1e723c',
    },
    extensions: ['.mid'],
    resolution: 120,
    note: 'Its files state a resolution of 100, and are read at 120.',
  },
  {
    name: 'lmd-full',
    title: 'Lakh MIDI Dataset',
    ...LAKH,
    archive: {
      url: 'http://hog.ee.columbia.edu/craffel/lmd/lmd_full.tar.gz',
      size: 1_768_163_879,
      md5: '2536ce3fd2cede53ddaa264f731859ab',
      sha256: '6fcfe2ac49ca08f3f214cec86ab138d4fc4dabcd7f27f491a838dae6db45a12b',
    },
  },
  {
    name: 'lmd-matched',
    title: 'Lakh MIDI Dataset (matched subset)',
    ...LAKH,
    archive: {
      url: 'http://hog.ee.columbia.edu/craffel/lmd/lmd_matched.tar.gz',
      size: 1_407_072_670,
      md5: 'fb80d01c22020295bb3eeef31f1aa63a',
      sha256: '621ff830aed771f469e5bfa13dc12a33c6ed69090adeda63d0b5c47783af0191',
    },
  },
  {
    name: 'lmd-aligned',
    title: 'Lakh MIDI Dataset (aligned subset)',
    ...LAKH,
    archive: {
      url: 'http://hog.ee.columbia.edu/craffel/lmd/lmd_aligned.tar.gz',
      size: 272_169_548,
      md5: 'd36ca9159966d81d97e1e37d10ed4584',
      sha256: '2bf5400e82eba73204644946515489b68811e1e656b0cfd854efc14377f6e53b',
    },
  },
  {
    name: 'maestro-v1',
    title: 'MAESTRO Dataset V1 (MIDI only)',
    ...MAESTRO,
    archive: {
      url: maestroUrl('v1.0.0'),
      size: 46_579_421,
      sha256: 'f620f9e1eceaab8beea10617599add2e9c83234199b550382a2f603098ae7135',
    },
  },
  {
    name: 'maestro-v2',
    title: 'MAESTRO Dataset V2 (MIDI only)',
    ...MAESTRO,
    archive: {
      url: maestroUrl('v2.0.0'),
      size: 59_243_107,
      sha256: 'ec2cc9d94886c6b376db1eaa2b8ad1ce62ff9f0a28b3744782b13163295dadf3',
    },
  },
  {
    name: 'maestro-v3',
    title: 'MAESTRO Dataset V3 (MIDI only)',
    ...MAESTRO,
    archive: {
      url: maestroUrl('v3.0.0'),
      size: 58_416_533,
      sha256: '70470ee253295c8d2c71e6d9d4a815189e35c89624b76d22fce5a019d5dde12c',
    },
  },
  {
    name: 'music21',
    title: 'Music21 Corpus Dataset',
    homepage: 'https://web.mit.edu/music21/doc/about/referenceCorpus.html',
    extensions: ['.mid', '.midi', '.mxl', '.xml', '.mxml', '.musicxml'],
    note: 'It has no archive: it comes with the Python package music21.',
  },
  {
    name: 'musicnet',
    title: 'MusicNet Dataset (MIDI only)',
    homepage: 'https://homes.cs.washington.edu/~thickstn/musicnet.html',
    archive: {
      url: 'https://zenodo.org/record/5120004/files/musicnet_midis.tar.gz',
      size: 2_601_302,
      md5: 'b5fa98a113bfc51c8a445def9f24dc7e',
      sha256: '943cc47731ec5f397bd6fbab4dff78342472890cd484bd30ffb2e16047eef908',
    },
    extensions: ['.mid'],
  },
  {
    name: 'nes',
    title: 'NES Music Database',
    homepage: 'https://github.com/chrisdonahue/nesmdb',
    archive: {
      url: 'http://deepyeti.ucsd.edu/cdonahue/nesmdb/nesmdb_midi.tar.gz',
      size: 12_922_275,
      md5: '3f3e8ab4f660dd1b19350e5a8a91f3e6',
      sha256: '37610e2ca5fe70359c85170cf1f4982596783bb304c59d9c439f68c24ff4ee93',
    },
    extensions: ['.mid'],
  },
  {
    name: 'nmd',
    title: 'Nottingham Database',
    homepage: 'https://ifdo.ca/~seymour/nottingham/nottingham.html',
    archive: {
      url: 'http://ifdo.ca/~seymour/nottingham/nottingham_database.zip',
      size: 142_934,
      md5: 'f55c354aaf08bcb6e9b2b3b8d52e4df3',
      sha256: 'f79a4bffe78b16d630d4d69f9c62775a7aa246d0973c4d8714ab6c5139ff5a3b',
    },
    extensions: ['.abc'],
  },
  {
    name: 'wikifonia',
    title: 'Wikifonia Dataset',
    homepage: 'http://www.wikifonia.org/',
    archive: {
      url: 'http://www.synthzone.com/files/Wikifonia/Wikifonia.zip',
      size: 35_727_800,
      md5: 'd26e22562e67eb7d37535e96cc5eebba',
      sha256: 'e7bce509462a73cee175308b6a3cdafa9effd6e8958b3ce03b4edb293cc6b691',
    },
    extensions: ['.mxl'],
  },
];

const ALIASES = new Map([
  ['lmd', 'lmd-full'],
  ['maestro', 'maestro-v3'],
]);

/** Every named dataset. */
export function listDatasets(): DatasetInfo[] {
  return DATASETS.map((info) => structuredClone(info));
}

/** A named dataset, by its name in any case. */
export function datasetInfo(name: string): DatasetInfo {
  const key = parse(text(1, 1000), name, "the dataset's name").toLowerCase();
  const info = DATASETS.find((each) => each.name === (ALIASES.get(key) ?? key));
  if (info) return structuredClone(info);
  const names = DATASETS.map((each) => each.name).join(', ');
  throw new GroovelogError('not_found', `no dataset is named ${quote(name)}; there are ${names}`);
}
