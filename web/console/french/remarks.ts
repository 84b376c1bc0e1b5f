import { FILE_PHRASES } from './files.js';
import { REVIEW_PHRASES } from './reviews.js';
import { ROW_PHRASES } from './rows.js';
import { translator } from './translate.js';

export const importRemarkInFrench = translator({ ...FILE_PHRASES, ...ROW_PHRASES });

/** An item about a schedule gives the reason that an import would. */
export const summaryInFrench = translator({ ...ROW_PHRASES, ...REVIEW_PHRASES });
