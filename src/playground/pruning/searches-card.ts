/** The agenda searches side by side. They run in a worker of their own, which a new sentence ends. */
import { svgDocument } from '../../draw/svg.js';
import { triangle } from '../../draw/triangle.js';
import type { AgendaSearch } from '../../search/parsing/searches.js';
import { byId, make, note, svgElement } from '../page/dom.js';
import { numeral, plural, sentenceOf } from '../page/wording.js';
import { WorkerClient } from '../worker/client.js';
import type { ModelFile, SearchStats } from '../worker/model-session.js';

const NAMES: Record<AgendaSearch, string> = {
  ucs: 'Uniform cost',
  astar: 'A*',
  hastar: 'Hierarchical A*',
  bhastar: 'Bridge HA*',
  'agenda-ctf': 'Coarse-to-fine',
};
const MOST_WORDS = 15;

interface Comparison {
  /** The sentence to search. */
  words: string[];
  /** The model, for a worker of this card's own. */
  file: ModelFile;
  /** A lexicalized model has fewer searches. */
  isLatent: boolean;
}

/** A text is why the search failed. */
type Outcomes = Map<AgendaSearch, SearchStats | string>;

export class SearchesCard {
  /** Starts them. */
  private readonly button = byId<HTMLButtonElement>('compare');
  /** Names the one that runs. */
  private readonly status = byId('searches-status');
  /** Present while they run. */
  private remote: WorkerClient | undefined;

  show(task?: Comparison): void {
    this.stop();
    const isLong = task !== undefined && task.words.length > MOST_WORDS;
    this.button.disabled = !task || isLong;
    this.button.onclick = () => task && this.compare(task);
    this.status.textContent = isLong ? `Take a sentence of up to ${MOST_WORDS} words.` : '';
    byId('searches').replaceChildren();
  }

  private stop(): void {
    this.remote?.close();
    this.remote = undefined;
  }

  private async compare({ words, file, isLatent }: Comparison): Promise<void> {
    this.stop();
    const remote = (this.remote = new WorkerClient());
    const loaded = remote.model.load(file);
    const outcomes: Outcomes = new Map();
    for (const search of Object.keys(NAMES) as AgendaSearch[]) {
      if (search === 'bhastar' && !isLatent) continue;
      this.status.textContent = `Running: ${NAMES[search]}…`;
      const outcome = await loaded.then(() => remote.model.search(words, search)).catch(sentenceOf);
      if (remote !== this.remote) return;
      showOutcomes(words, outcomes.set(search, outcome));
    }
    this.status.textContent = `${plural(outcomes.size, 'search', 'searches')} compared.`;
    this.stop();
  }
}

/** One scale serves all the searches. */
function showOutcomes(words: string[], outcomes: Outcomes): void {
  const efforts = [...outcomes.values()].filter((outcome) => typeof outcome !== 'string');
  const mostPushed = Math.max(...efforts.map(({ pushed }) => pushed));
  const mostItems = Math.max(...efforts.flatMap(({ spans }) => spans.map(({ items }) => items)));
  const items = [...outcomes].map(([search, outcome]) => {
    const item = make('li', {}, NAMES[search]);
    if (typeof outcome === 'string') return (item.append(note(outcome)), item);
    const { pushed, popped, spans } = outcome;
    const share = make('div', { className: 'share' });
    share.style.setProperty('--share', `${(100 * pushed) / mostPushed}%`);
    const counts = note(`pushed; ${numeral(popped)} popped`);
    item.append(make('strong', {}, numeral(pushed)), share, counts);
    const cells = spans.map(({ start, end, items }) => {
      return { start, end, shade: Math.sqrt(items / mostItems), note: plural(items, 'edge') };
    });
    const label = `The edges of ${NAMES[search]}, by span`;
    if (cells.length > 0) item.append(svgElement(svgDocument(triangle(words, cells), label)));
    return item;
  });
  byId('searches').replaceChildren(...items);
}
