/** Compiles a rule for a `Survey`: each of its rules is repeated for the decisions that it makes itself. */
import type { Span } from "../../../grammar/source.js";
import type { Rule } from "../tree.js";
import { RuleCompiler } from "./rules.js";
import type { Scope } from "./unit.js";

export class SurveyCompiler extends RuleCompiler {
  override rule(rule: Rule, scope: Scope): void {
    const { out } = this;
    out.scoped(() => {
      const mark = out.local("rt.survey.open()");
      out.block("do", () => super.rule(rule, scope));
      out.line(`while (rt.survey.again(${mark}));`);
    });
  }

  protected override fail(_head: Span): void {}
}
