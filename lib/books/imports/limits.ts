export const ROWS_MAX = 10_000;
/** Lambda takes 6 MB, and API Gateway hands it a file in base 64. */
export const FILE_BYTES_MAX = 4_000_000;
/** A dry run answers with every row, within the same 6 MB. */
export const REQUESTS_BYTES_MAX = 4_500_000;
export const ERRORS_SHOWN_MAX = 1_000;
export const ERRORS_KEPT_MAX = 200;
export const COLUMNS_MAX = 200;
export const TITLE_ROWS_MAX = 100;
/** Each row costs time, even an empty one. */
export const ROWS_WITH_EMPTY_MAX = 5 * ROWS_MAX;
/** Of a workbook's sheets and texts, once unzipped. Pictures do not count. */
export const UNPACKED_BYTES_MAX = 20_000_000;
export const WORKBOOK_CELLS_MAX = 400_000;
export const SHEETS_MAX = 100;
