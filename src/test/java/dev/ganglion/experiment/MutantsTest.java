package dev.ganglion.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.SimulationException;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.internal.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Verification passes the shipped circuits, and catches the mistakes that people make in them. */
class MutantsTest {
  private static final long STEPS = 120;
  private static final Feed.Plan SHORT = new Feed.Plan(null, null, STEPS, null);

  /** The circuits whose theory says what each step computes. */
  static List<String> exact() {
    return Circuit.shippedNames().stream()
        .filter(
            name -> {
              Theory theory = Theory.of(Circuit.shipped(name));
              return theory.testsClosedForm() || name.equals("sparse-coding");
            })
        .toList();
  }

  static List<String> verifiable() {
    return Circuit.shippedNames().stream()
        .filter(name -> Circuit.shipped(name).inputWidth() > 0)
        .filter(
            name -> exact().contains(name) || Circuit.shipped(name).toJson().contains("\"claims\""))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("verifiable")
  void aShippedCircuitPasses(String name) {
    Circuit circuit = Circuit.shipped(name);
    assertThat(Verification.of(circuit, Theory.of(circuit).drawsInputs() ? 2 : 8).counterexample())
        .isEmpty();
  }

  @Test
  void everyMutantThatChangesAnOutputOrAWeightIsCaught() {
    List<String> names = exact();
    names.forEach(name -> assertThat(passes(unfinished(name))).as(name).isTrue());
    Random random = new Random(Long.getLong("mutants.seed", 1));
    int mutants = 0;
    int changed = 0;
    while (mutants < 50) {
      Circuit original = unfinished(names.get(mutants % names.size()));
      List<String> edit = new ArrayList<>();
      Circuit mutant;
      try {
        mutant = TestCircuits.edited(original, root -> edit.add(mutate(root, random)));
      } catch (InputException refused) {
        continue;
      }
      mutants++;
      if (differs(original, mutant)) {
        changed++;
        assertThat(passes(mutant)).as("%s with %s", original, edit).isFalse();
      }
    }
    System.out.printf("%d of 50 mutants change a value, and were caught%n", changed);
    assertThat(changed).isBetween(30, 49);
  }

  /** Without its final claims, which a short run would fail whether or not it is a mutant. */
  private static Circuit unfinished(String name) {
    // Without its one synapse, oja on one channel is still true to Oja's rule.
    Circuit circuit = Circuit.shipped(name);
    return TestCircuits.edited(
        name.equals("oja") ? circuit.withInputWidth(3) : circuit,
        root -> root.withObject("/claims").remove("finally"));
  }

  /** Initial weights of a plastic group stay, since a closed form rightly starts from any. */
  private static String mutate(ObjectNode root, Random random) {
    List<JsonNode> groups = root.get("synapses").valueStream().toList();
    ObjectNode group = (ObjectNode) groups.get(random.nextInt(groups.size()));
    List<JsonNode> rated =
        root.findParents("rate").stream().filter(node -> node != root.get("parameters")).toList();
    switch (random.nextInt(4)) {
      case 0 -> {
        ObjectNode rule = (ObjectNode) group.get("plasticity");
        return rule == null
            ? change(group, "weight", 1, "-(%s)")
            : change(rule, rule.has("rate") ? "rate" : "formula", 0, "-(%s)");
      }
      case 1 -> {
        return change(
            (ObjectNode) rated.get(random.nextInt(rated.size())), "rate", 0, "0.9 * (%s)");
      }
      case 2 -> {
        return change(group, "delay", 0, "(%s) + 1");
      }
      default -> {
        String pattern = group.path("connect").asText("all");
        String pairs =
            pattern.equals("all")
                ? "i >= 0"
                : pattern.equals("others") ? "i != j" : pattern.replace("one-to-one", "i == j");
        group.put(
            "connect",
            "(%s) and not (i == 0 and j == %s)".formatted(pairs, pattern.equals("others") ? 1 : 0));
        return group.toString();
      }
    }
  }

  private static String change(ObjectNode owner, String key, int usual, String format) {
    return owner.put(key, format.formatted(owner.path(key).asText("" + usual))).toString();
  }

  /** Judges without the theory, by running the two circuits side by side on other inputs. */
  private static boolean differs(Circuit original, Circuit mutant) {
    Origin origin =
        Theory.of(original).drawsInputs()
            ? Origin.ofTest(original, 99)
            : Origin.generated(99, original.inputWidth());
    Run run =
        new Run(
            Simulator.of(original, Backend.COMPILED).start(99),
            new Feed(origin, original, SHORT, notice -> {}));
    Comparison both =
        Comparison.with(run, Simulator.of(mutant, Backend.COMPILED).start(99), 1e-7, notice -> {});
    try {
      run.execute();
    } catch (SimulationException failed) {
      return true;
    }
    return both.firstMismatch().isPresent();
  }

  private static boolean passes(Circuit circuit) {
    Verifier verifier = new Verifier(circuit.file());
    verifier.cases = 2;
    verifier.plan = SHORT;
    return verifier.run().holds();
  }
}
