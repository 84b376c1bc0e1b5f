export const ROWS_MAX = 10_000;
/** Lambda takes 6 MB, and API Gateway hands it a file in base 64. */
export const FILE_BYTES_MAX = 4_000_000;
/** A dry run answers with every row, within the same 6 MB. */
export const REQUESTS_BYTES_MAX = 4_500_000;
export const ERRORS_SHOWN_MAX = 1_000;
export const ERRORS_KEPT_MAX = 200;
