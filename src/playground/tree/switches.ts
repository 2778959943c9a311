/** The switches above the tree. Given trees start with their tags and traces shown, and parses without. */
import type { AddressFields } from '../page/address.js';
import { byId } from '../page/dom.js';
import type { ModelSummary } from '../worker/model-session.js';
import type { Roles } from './roles.js';

/** By their names in the address. */
const USUAL = {
  'function-tags': false,
  traces: false,
  'given-function-tags': true,
  'given-traces': true,
  arcs: false,
  compact: true,
};

type Name = keyof typeof USUAL;

const BOXES = ['function-tags', 'traces', 'arcs', 'compact'] as const;

export class Switches {
  /** For the address. */
  readonly fields: AddressFields = {};
  /** Whether each is on. */
  private readonly state = { ...USUAL };
  /** Whether the boxes stand for a parse, and not for a given tree. */
  private isParsed = true;
  /** Absent until one has loaded. */
  private model: ModelSummary | undefined;

  constructor(onChange: (name: (typeof BOXES)[number]) => void) {
    for (const name of Object.keys(USUAL) as Name[]) {
      this.fields[name] = {
        usual: String(Number(USUAL[name])),
        get: () => String(Number(this.state[name])),
        set: (value) => (this.state[name] = value !== '0'),
      };
    }
    for (const id of BOXES) {
      const box = byId<HTMLInputElement>(id);
      box.onchange = () => {
        this.state[this.nameOf(id)] = box.checked;
        onChange(id);
      };
    }
  }

  get showsArcs(): boolean {
    return this.state.arcs;
  }

  get isCompact(): boolean {
    return this.state.compact;
  }

  rolesFor(isParsed: boolean): Roles {
    const prefix = isParsed ? '' : 'given-';
    return {
      functionTags: this.state[`${prefix}function-tags`],
      traces: this.state[`${prefix}traces`],
    };
  }

  setModel(model: ModelSummary): void {
    this.model = model;
    this.showFor(this.isParsed);
  }

  /** A switch that the model cannot serve is disabled, and says why. */
  showFor(isParsed: boolean): void {
    this.isParsed = isParsed;
    const { functionTags = true, emptyElements = true } = (isParsed && this.model) || {};
    const served = {
      'function-tags': functionTags,
      traces: emptyElements,
      arcs: true,
      compact: true,
    };
    for (const id of BOXES) {
      const box = byId<HTMLInputElement>(id);
      [box.checked, box.disabled] = [served[id] && this.state[this.nameOf(id)], !served[id]];
      box.parentElement!.title = served[id] ? '' : 'This model does not find them.';
    }
  }

  private nameOf(id: (typeof BOXES)[number]): Name {
    return this.isParsed || id === 'arcs' || id === 'compact' ? id : `given-${id}`;
  }
}
