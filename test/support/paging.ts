// Reads every page. `club` is anything with a `must` for one merchant's paths.

export async function wholeList(club, path: string) {
  const all = [];
  for (let cursor = ''; cursor !== null; ) {
    const page = await club.must('GET', `${path}?limit=100${cursor && `&cursor=${cursor}`}`);
    all.push(...page.data);
    cursor = page.nextCursor;
  }
  return all;
}

/** `end` is the offset that the next event will have. */
export async function wholeFeed(club) {
  const events = [];
  for (let offset = 'earliest'; ; ) {
    const page = await club.must('GET', `/events?limit=1000&offset=${offset}`);
    events.push(...page.data);
    if (page.nextOffset === page.highWaterMark || page.data.length === 0) return { events, end: page.highWaterMark };
    offset = page.nextOffset;
  }
}
