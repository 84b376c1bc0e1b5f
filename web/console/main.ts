import { start } from './shell/app.js';
import { SECTIONS } from './shell/sections.js';

start(SECTIONS);
