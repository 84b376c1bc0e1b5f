export const PROVIDERS = ['sportspay', 'spreedly'] as const;
