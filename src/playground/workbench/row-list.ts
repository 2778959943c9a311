/** The list of trees or of matches in context, a page at a time. The arrow keys run on across the pages. */
import { showable } from '../../draw/characters.js';
import { byId, make, scrollWithin } from '../page/dom.js';
import { numeral } from '../page/wording.js';
import type { ListRow } from '../worker/listing.js';

const PAGE = 100;
/** The characters of context that a row has room for, on each side. */
const CONTEXT = 250;

export class RowList {
  /** The chosen row. */
  selected = 0;
  /** Holds the page. */
  private readonly box = byId('rows');
  /** Shows the chosen row's number, and takes another. */
  private readonly number = byId<HTMLInputElement>('row-number');
  /** How many rows there are. */
  private length = 0;
  /** The first row of the page that is shown. Absent if that is of an earlier list. */
  private first: number | undefined;
  /** Counts the requests, so that only the last is answered. */
  private turn = 0;

  /** `onSelect` is told whether it was the user who chose the row. */
  constructor(
    private readonly fetchRows: (start: number, end: number) => Promise<ListRow[]>,
    private readonly onSelect: (row: number, isUsers: boolean) => void,
  ) {
    const { box, number } = this;
    box.onclick = ({ target }) => {
      const row = (target as Element).closest<HTMLElement>('[role=option]')?.dataset.row;
      if (row) void this.select(Number(row));
    };
    box.onkeydown = (event) => {
      const steps = {
        ArrowDown: 1,
        ArrowUp: -1,
        PageDown: PAGE,
        PageUp: -PAGE,
        Home: -Infinity,
        End: Infinity,
        Enter: 0,
      };
      if (!Object.hasOwn(steps, event.key)) return;
      event.preventDefault();
      void this.select(this.selected + steps[event.key as keyof typeof steps]);
    };
    const turnPage = (by: number): Promise<void> =>
      this.select((Math.floor(this.selected / PAGE) + by) * PAGE);
    byId('page-back').onclick = () => turnPage(-1);
    byId('page-on').onclick = () => turnPage(1);
    number.onchange = () => this.select(Math.floor(number.valueAsNumber || 1) - 1);
  }

  /** Starts a new list at this row. With `hasMatches`, the rows are aligned on their matches. */
  show(length: number, hasMatches: boolean, row = 0): Promise<void> {
    [this.length, this.first] = [length, undefined];
    this.box.classList.toggle('concordance', hasMatches);
    this.box.hidden = byId('pager').hidden = length === 0;
    this.number.max = String(length);
    byId('row-total').textContent = `of ${numeral(length)}`;
    return this.select(row, false);
  }

  async select(wanted: number, isUsers = true): Promise<void> {
    const { box } = this;
    const turn = ++this.turn;
    if (this.length === 0) return box.replaceChildren();
    const row = (this.selected = Math.max(0, Math.min(this.length - 1, wanted)));
    const first = row - (row % PAGE);
    if (first !== this.first) {
      const rows = await this.fetchRows(first, first + PAGE);
      if (turn !== this.turn) return;
      this.first = first;
      box.replaceChildren(...rows.map((one, i) => this.option(one, first + i)));
    }
    [...box.children].forEach((option, i) => (option.ariaSelected = String(first + i === row)));
    box.setAttribute('aria-activedescendant', `row-${row}`);
    const option = box.children.item(row - first);
    if (option) scrollWithin(box, option);
    this.number.value = String(row + 1);
    byId('page-back').ariaDisabled = String(first === 0);
    byId('page-on').ariaDisabled = String(first + PAGE >= this.length);
    this.onSelect(row, isUsers);
  }

  private option({ file, line, left, match, right }: ListRow, row: number): HTMLElement {
    const cell = (className: string, text: string): HTMLElement =>
      make('span', { className }, make('bdi', {}, showable(text)));
    const option = make(
      'div',
      {
        id: `row-${row}`,
        role: 'option',
        ariaPosInSet: String(row + 1),
        ariaSetSize: String(this.length),
      },
      Object.assign(cell('place', `${file}:${line}`), { title: `${file}, line ${line}` }),
      cell('left', left.slice(-CONTEXT).trim()),
      make(
        'span',
        { className: 'rest' },
        ...(match ? [make('mark', {}, showable(match.slice(0, CONTEXT)))] : []),
        showable(right.slice(0, CONTEXT)),
      ),
    );
    option.dataset.row = String(row);
    return option;
  }
}
