package dev.ganglion.experiment.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.theory.Checks;
import dev.ganglion.circuit.internal.theory.Checks.Claim;
import dev.ganglion.circuit.internal.theory.Formula;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulation;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The measures and claims of one simulation. A step feeds only their running averages; a measure is
 * computed when it is asked for.
 */
public final class Measures {
  private static final String ATTACHMENT = "measures/";

  /**
   * Whether a claim holds.
   *
   * @param step where it first failed, or else the latest step
   * @param values what it read there, as in "error = 0.3"; may be empty
   */
  public record Verdict(String claim, boolean always, boolean holds, long step, String values) {}

  private final Simulation simulation;
  private final Readout readout;
  private final Workspace workspace;
  private final List<String> names;
  private final List<Formula> formulas;
  private final List<Claim> claims;
  private final @Nullable Verdict[] failures;
  private boolean checkedAlways;
  private @Nullable Checkpoint restored;

  public Measures(Simulation simulation) {
    this.simulation = simulation;
    readout = new Readout(simulation);
    Checks checks = Theory.of(simulation.circuit()).checks(readout);
    workspace = checks.workspace();
    names = List.copyOf(checks.measures().keySet());
    formulas = List.copyOf(checks.measures().values());
    claims = checks.claims();
    failures = new Verdict[claims.size()];
  }

  /** In file order. */
  public List<String> names() {
    return names;
  }

  /** To be called once after every step, before anything is read. */
  public void stepped() {
    readout.stepped();
    workspace.beginStep(simulation.steps() - 1);
    try {
      workspace.endStep();
    } catch (InputException e) {
      throw new InputException(simulation.circuit().source() + ": measures: " + e.getMessage());
    }
  }

  /** NaN if it has no value, as an average over no steps has none. */
  public double value(int index) {
    return formulas.get(index).evaluate().data[0];
  }

  /** Compiles one more formula, before the first step. It may read the measures. */
  public Term formula(String text) {
    Term term = workspace.cached(workspace.formula(text));
    if (restored != null) {
      restore(restored);
    }
    return term;
  }

  /** Checks the claims that must always hold, and returns one that has failed so far. */
  public Optional<Verdict> checkAlways() {
    checkedAlways = true;
    Verdict first = null;
    for (int k = 0; k < failures.length; k++) {
      if (claims.get(k).always() && failures[k] == null && !claims.get(k).condition().holds()) {
        failures[k] = verdict(claims.get(k));
      }
      first = first == null ? failures[k] : first;
    }
    return Optional.ofNullable(first);
  }

  /**
   * Those of the {@code always} claims if they were checked, and of the {@code finally} ones now.
   */
  public List<Verdict> verdicts() {
    List<Verdict> verdicts = new ArrayList<>();
    for (int k = 0; k < failures.length; k++) {
      Verdict failure = failures[k];
      if (checkedAlways || !claims.get(k).always()) {
        verdicts.add(failure != null ? failure : verdict(claims.get(k)));
      }
    }
    return verdicts;
  }

  private Verdict verdict(Claim claim) {
    boolean holds = claim.condition().holds();
    String values =
        claim.shown().stream()
            .map(name -> name + " = " + brief(value(names.indexOf(name))))
            .collect(Collectors.joining(", "));
    Term side = claim.condition().term().leftSide().orElse(null);
    if (values.isEmpty() && side != null && (side.isNumber() || !holds)) {
      int k = Math.max(0, claim.condition().firstFalse());
      String place =
          side.isVector()
              ? "[" + k + "]"
              : "[" + k / side.columns() + "][" + k % side.columns() + "]";
      values =
          "the left side is "
              + brief(side.evaluate().data[k])
              + (side.isNumber() ? "" : " at " + place);
    }
    return new Verdict(claim.text(), claim.always(), holds, simulation.steps() - 1, values);
  }

  /** Six digits, without the zeros at their end. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal digits = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
    boolean plain = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6;
    return plain ? digits.toPlainString() : digits.toString().replace("E+", "e").replace('E', 'e');
  }

  /** The checkpoint with the running averages and past values. */
  public Checkpoint attachTo(Checkpoint checkpoint) {
    Checkpoint[] result = {checkpoint};
    workspace.forEachMemory((call, kept) -> result[0] = result[0].with(ATTACHMENT + call, kept));
    return result[0];
  }

  /** Carries on from a checkpoint. An average that it lacks starts afresh. */
  public void restore(Checkpoint checkpoint) {
    restored = checkpoint;
    workspace.forEachMemory(
        (call, kept) ->
            checkpoint
                .attachment(ATTACHMENT + call)
                .filter(saved -> saved.length == kept.length)
                .ifPresent(saved -> System.arraycopy(saved, 0, kept, 0, kept.length)));
  }
}
