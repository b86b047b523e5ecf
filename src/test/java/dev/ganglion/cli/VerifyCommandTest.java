package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyCommandTest {
  @TempDir Path folder;

  /** The block settles on y = x if its rate is below 2. */
  private static Circuit follower(String theory) {
    return TestCircuits.circuit(
        """
        'parameters': {'n': 2, 'rate': 0.5, 'a': 1, 'b': 0}, 'require': {'b >= 0': 'It counts.'},
        'populations': {'x': {'neuron': 'input', 'size': 'n'}, 'y': {'neuron': 'leaky', 'size': 'n', 'rate': 'rate', 'drive': 'in'}},
        'synapses': {'w': {'from': 'x', 'to': 'y.in', 'connect': 'one-to-one'}},
        'settle': [{'populations': ['y'], 'maxIterations': 1000}],
        """
            + theory);
  }

  private Cli verify(String theory, Object... options) throws IOException {
    Object[] args =
        Arrays.copyOf(
            new Object[] {
              "verify",
              Files.writeString(folder.resolve("my.json"), follower(theory).toJson()),
              "--engine=interpreted"
            },
            3 + options.length);
    System.arraycopy(options, 0, args, 3, options.length);
    return Cli.run(args);
  }

  /** The counterexample, after its own command has given it again. */
  private JsonNode refuted(Cli cli) {
    assertThat(cli.code()).as(cli.err()).isOne();
    JsonNode found = cli.json().get("counterexample");
    Object[] replay =
        (found.get("replay").asText().substring("ganglion ".length()) + " --json").split(" ");
    assertThat(Cli.run(replay).json().at("/counterexample/cause")).isEqualTo(found.get("cause"));
    return found;
  }

  @Test
  void aTrueTheoryPassesAtEveryWidthAndScale() throws IOException {
    Cli cli =
        verify(
            "'closedForm': {'step': 'y = x'}, 'claims': {'finally': 't < 0'}",
            "--vary=n=1:9:int",
            "--extreme",
            "--cases=14",
            "--steps=30");
    assertThat(cli.ok().out())
        .contains("cases    14", "huge", "\"finally\" claims are not checked");
  }

  @Test
  void aFailureShrinksToItsFirstStepAndTheNearestParameters() throws IOException {
    String theory = "'closedForm': {'step': 'y = x + (a > 2.5 and n > 4 and t >= 7)'}";
    JsonNode found =
        refuted(
            verify(
                theory,
                "--vary=a=0:9",
                "--vary=n=1:8:int",
                "--vary=b=0:5",
                "--vary=rate=0.3,0.6,1",
                "--json"));
    assertThat(found.get("steps").asInt()).isEqualTo(8);
    assertThat(found.get("parameters").toString())
        .isEqualTo("{\"a\":2.51,\"n\":5.0,\"b\":0.0,\"rate\":0.6}");
    assertThat(found.get("cause").asText()).contains("first at step 7: y[");
  }

  @Test
  void aBlockThatDoesNotSettleIsACounterexample() throws IOException {
    JsonNode found =
        refuted(verify("'claims': {'always': 'abs(y - x) < 1e-6'}", "--vary=rate=0.5:3", "--json"));
    assertThat(found.at("/parameters/rate").asDouble()).isBetween(1.9, 2.0);
    assertThat(found.get("cause").asText()).contains("settle");
  }

  @Test
  void extremeValuesComeOnlyOnRequest() throws IOException {
    String theory = "'measures': {'size': 'norm(y)'}, 'claims': {'always': 'size < 50'}";
    verify(theory).ok();
    JsonNode found = refuted(verify(theory, "--extreme", "--json"));
    assertThat(found.get("inputs").asText()).isEqualTo("huge");
    assertThat(found.get("cause").asText()).contains("\"size < 50\" fails at step 0: size = ");
  }

  @Test
  void finalClaimsAreHeldToTheTestInputsOrASignal() throws IOException {
    String theory = "'claims': {'finally': 'abs(average(y) - a) < 0.5'}";
    String test = ", 'test': {'steps': 100, 'step': 'x = 1 + randn(n, 1)'}";
    verify(theory).refused("nothing to verify", "\"finally\"");
    verify(theory + test).ok();
    assertThat(refuted(verify(theory + test, "--set=a=2", "--json")).get("steps").asInt())
        .isEqualTo(100);
    Path signal = Files.writeString(folder.resolve("x.csv"), "a,b,c\n2.5,2,1.5\n1.5,2,2.5\n");
    verify(theory, signal, "--set=a=2").ok();
    assertThat(refuted(verify(theory, signal, "--json")).get("steps").asInt()).isEqualTo(2);
  }

  @Test
  void aClaimOnNaNFails() throws IOException {
    refuted(verify("'claims': {'always': 'not (sqrt(-1 - y.^2) > 0)'}", "--json"));
  }

  @Test
  void aClaimOnAVectorSaysWhichEntryFails() throws IOException {
    assertThat(verify("'claims': {'always': '[0; t] < 3'}").out())
        .contains("at step 3: the left side is 3 at [1]");
  }

  @Test
  void aTheoryThatCannotBeComputedNamesItsCase() throws IOException {
    verify("'closedForm': {'step': ['y = x', 'm = x[t]']}")
        .refused("step[1]: there is no entry 2", "white inputs, with seed 0");
  }

  @Test
  void refusedParametersAreCountedApart() throws IOException {
    String theory = "'closedForm': {'step': 'y = x'}";
    JsonNode result = verify(theory, "--vary=b=-1:1", "--cases=10", "--json").ok().json();
    assertThat(result.get("cases").asInt()).isBetween(1, 9);
    assertThat(result.at("/notes/0").asText()).contains("It counts.");
    verify(theory, "--vary=b=-2:-1").refused("It counts.");
    verify(theory, "--vary=c=1:2").refused("no parameter \"c\"");
    verify(theory, "--cases=0").refused("--cases");
    verify(theory, "-").refused("must be a file");
    verify("'measures': {'m': 1}").refused("nothing to verify");
  }

  @Test
  void theResultDoesNotDependOnTheThreads() throws IOException {
    String theory = "'claims': {'always': 'norm(x) < 3.9'}";
    Cli alone = verify(theory, "--threads=1", "--json");
    assertThat(alone.json().get("cases").asInt()).isBetween(2, 99);
    assertThat(verify(theory, "--threads=7", "--json").out()).isEqualTo(alone.out());
  }

  @Test
  void theTutorialsReaderSeesWhatItSays() throws IOException {
    String page = Files.readString(Path.of("docs/tutorial.md"));
    String guess = page.split("`inhibition.json`:\\s+```json")[1].split("```")[0];
    String solved = guess.replace("x - g * M * x", "solve(eye(cells) + g * M, x)");
    Path file = folder.resolve("inhibition.json");
    for (String wrong : List.of(guess, solved)) {
      Cli cli = Cli.run("verify", Files.writeString(file, wrong), "--vary=g=0.1:0.5", "--json");
      assertThat(page).contains(refuted(cli).get("cause").asText());
    }
    Files.writeString(file, solved.replace("1.001", "1.001 / (1 - g)"));
    Cli.run("verify", file, "--vary=g=0.1:0.5", "--engine=interpreted").ok();
  }

  @Test
  void javaGetsTheSameAnswer() {
    Circuit circuit = follower("'closedForm': {'step': 'y = min(a, 1) * x'}");
    assertThat(Verification.of(circuit, 3, "a=1:2").holds()).isTrue();
    assertThat(
            Verification.of(circuit, 3, "a=0.5,0.75,1").counterexample().orElseThrow().parameters())
        .isEqualTo(Map.of("a", 0.75));
  }
}
