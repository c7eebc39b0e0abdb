// The languages that come with groovelog. Each registers itself, and loads its interpreter on first use.
import './alda/language.js';
import './joy/language.js';
import './bog/language.js';
import './scheme/language.js';
