import { text } from '#lib/base/core/fields.js';

/** What a Canadian means by these, in either language. To the runtime, AST is Anchorage and NST is Auckland. */
const CANADIAN_ZONES: Record<string, string> = {
  'America/St_Johns': 'NST NDT NT HNT HAT HNTN HATN',
  'America/Halifax': 'AST ADT AT HNA HAA',
  'America/Toronto': 'EST EDT ET HNE HAE',
  'America/Winnipeg': 'CST CDT CT HNC HAC',
  'America/Edmonton': 'MST MDT MT HNR HAR',
  'America/Vancouver': 'PST PDT PT HNP HAP',
};
/** The runtime takes these too, each for a place that few would mean: BST is Dhaka. */
const DOUBTFUL = /^(ACT|AET|AGT|ART|BET|BST|CAT|CNT|CTT|EAT|ECT|IET|IST|MIT|NET|PLT|PNT|PRT|SST|VST)$/i;

const spelledOut = (typed: string): string =>
  Object.entries(CANADIAN_ZONES).find(([, short]) => short.split(' ').includes(typed.toUpperCase()))?.[0] ?? typed;

function isTimeZone(timeZone: string): boolean {
  try {
    return !/^[+-]/.test(new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone);
  } catch {
    return false;
  }
}

export const timeZoneSchema = text(64)
  .trim()
  .overwrite(spelledOut)
  .refine((zone) => !DOUBTFUL.test(zone), {
    error: 'This abbreviation can mean several zones. Name a city, such as America/Toronto',
    abort: true,
  })
  .refine(isTimeZone, 'Must be a time zone name, such as America/Toronto')
  .describe("An abbreviation such as `AST` takes Canada's meaning, and is stored as its city.");
