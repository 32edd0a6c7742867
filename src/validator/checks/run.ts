import type { JsonObject, Resource } from '../../fhir/resource.js';
import type { Library } from '../definitions/library.js';
import { Findings, type Finding } from '../findings.js';
import { textOf, type Host, type Item } from '../fhirpath/values.js';
import type { ProfileStore } from '../profiles/profile-store.js';
import type { Profile, ProfileNode } from '../profiles/profile.js';
import { anyInValueSet, codedValuesOf } from '../terminology/coded-values.js';
import type { Terminology } from '../terminology/terminology.js';
import { Node } from '../tree/node.js';
import type { TypeModel } from '../tree/type-model.js';

/** What a validator knows. It outlives each validation. */
export interface Knowledge {
  model: TypeModel;
  library: Library;
  profiles: ProfileStore;
  terminology: Terminology;
  userDefinitions: readonly JsonObject[];
  /** These two come from the options of one validation. */
  related?: readonly Resource[] | undefined;
  now?: Date | undefined;
}

/** Checks a node against a profile, or against one of its elements. */
export type ApplyRules = (node: Node, rules: Profile | ProfileNode, run: Run) => void;

interface Trial {
  breach?: Finding | undefined;
  doubt?: Finding | undefined;
}

// A longer chain of references than this is taken to conform, which keeps the stack from overflowing.
const maxTrialDepth = 40;

/** The state of one validation, or of a trial within it whose findings are not reported. */
export class Run implements Host {
  readonly model: TypeModel;
  readonly profiles: ProfileStore;
  readonly terminology: Terminology;
  /** The profiles that each node has been checked against. */
  readonly applied = new Map<Node, Profile[]>();
  /** Nodes on which a profile has put a binding in place of the base one. */
  readonly rebound = new Set<Node>();
  /** Codings that a profile asks for by name. They are not second-guessed against their code system. */
  readonly vouchedFor = new Set<Node>();
  /** For each trial that passed although it could not check everything, what it left unchecked. */
  readonly doubts: Finding[] = [];
  private trials: Map<Profile | ProfileNode, Map<Node, Trial>> | undefined;

  constructor(
    readonly knowledge: Knowledge,
    readonly findings: Findings,
    private readonly applyRules: ApplyRules,
    private readonly depth = 0,
  ) {
    this.model = knowledge.model;
    this.profiles = knowledge.profiles;
    this.terminology = knowledge.terminology;
  }

  get isTrial(): boolean {
    return this.depth > 0;
  }

  /** Tries rules on a node, and gives the first error. In a circle of references, what is being tried conforms. */
  firstBreach(node: Node, rules: Profile | ProfileNode): Finding | undefined {
    const { breach, doubt } = this.tryRules(node, rules);
    if (doubt && !breach) this.doubts.push(doubt);
    return breach;
  }

  conformsTo(node: Node, address: string): boolean | undefined {
    const rules = this.rulesAt(address);
    return rules && this.firstBreach(node, rules) === undefined;
  }

  /** The profile at a canonical URL, or with `url#id` one of its elements. */
  rulesAt(address: string): Profile | ProfileNode | undefined {
    return address.includes('#') ? this.profiles.nodeAt(address) : this.profiles.usable(address);
  }

  memberOf(item: Item, valueSet: string): boolean | undefined {
    const text = textOf(item);
    const member =
      text === undefined
        ? anyInValueSet((item instanceof Node && codedValuesOf(item)) || [], valueSet, this.terminology)
        : this.terminology.contains(valueSet, undefined, text);
    return typeof member === 'string' ? undefined : member;
  }

  private tryRules(node: Node, rules: Profile | ProfileNode): Trial {
    this.trials ??= new Map();
    const outcomes = this.trials.get(rules) ?? new Map<Node, Trial>();
    this.trials.set(rules, outcomes);
    const known = outcomes.get(node);
    if (known || this.depth >= maxTrialDepth) return known ?? {};
    const outcome: Trial = {};
    outcomes.set(node, outcome);
    const trial = new Run(this.knowledge, new Findings(), this.applyRules, this.depth + 1);
    trial.trials = this.trials;
    this.applyRules(node, rules, trial);
    outcome.breach = trial.findings.firstError();
    outcome.doubt = trial.findings.list.find(({ code }) => code.startsWith('not-checked')) ?? trial.doubts[0];
    return outcome;
  }
}
