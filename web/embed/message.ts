/** What the return page tells the page around it. It is for display: only the API says whether an order is paid. */
export interface CheckoutResult {
  id: string;
  status: string;
  /** Why the payer came back, when `status` is still `open`. */
  returnHint: string | null;
}

export const MESSAGE_TYPE = 'dues.checkout';
