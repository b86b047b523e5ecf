package dev.ganglion.experiment.internal.theory;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Script;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.matrix.internal.Term;
import dev.ganglion.signal.SignalSource;
import java.util.List;
import java.util.stream.IntStream;

/** An endless signal that matrix formulas draw. */
public final class DrawnInputs implements SignalSource {
  private final String source;
  private final Script script;
  private final List<String> channels;
  private long steps;

  public DrawnInputs(String source, Script script) {
    this.source = source;
    this.script = script;
    channels =
        script.results().keySet().stream()
            .flatMap(
                q ->
                    IntStream.range(0, q.rows())
                        .mapToObj(k -> q.rows() == 1 ? q.name() : q.name() + k))
            .toList();
  }

  /** The inputs that a circuit's file draws under {@code test}. */
  public static SignalSource ofTest(Circuit circuit, long seed) {
    return new DrawnInputs(circuit.source(), Theory.of(circuit).testInputs(seed));
  }

  @Override
  public List<String> channels() {
    return channels;
  }

  @Override
  public boolean next(double[] sample) {
    script.advance(steps);
    int channel = 0;
    for (Term input : script.results().values()) {
      for (double value : input.evaluate().data) {
        if (!Double.isFinite(value)) {
          throw new InputException(
              "%s: test: the input %s is %s at step %s"
                  .formatted(source, channels.get(channel), value, steps));
        }
        sample[channel++] = value;
      }
    }
    steps++;
    return true;
  }
}
