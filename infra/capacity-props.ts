export interface DuesCapacity {
  /** Kept free for payers who come back from the payment page. It is also their limit. @default none */
  readonly reservedForPages?: number;
  /** Kept free for the captures of approved payments. At least 2. @default none */
  readonly reservedForAcks?: number;
  /** Kept free for the sweep, which needs 2. @default none */
  readonly reservedForSweep?: number;
  /** How many Spreedly charges and refunds may be under way at once, from 2 to 1,000. @default 50 */
  readonly chargesAtOnce?: number;
  /** For a new account, whose quota may be as low as 512. @default no ceiling */
  readonly memoryCeilingMb?: number;
  /** Lets the publisher gather 200 records, not 10. On a quiet queue any window can hold an event 20 s. @default none */
  readonly publisherWindowSeconds?: number;
}
