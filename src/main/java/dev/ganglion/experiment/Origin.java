package dev.ganglion.experiment;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.experiment.internal.Playback;
import dev.ganglion.experiment.internal.paper.ArSignals;
import dev.ganglion.experiment.internal.theory.DrawnInputs;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.SwitchingArma;
import dev.ganglion.signal.Take;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a run's samples come from, before they are scaled. */
public final class Origin implements AutoCloseable {
  /** What can be done with a signal depends on its kind. */
  public enum Kind {
    /** It can be read again. */
    FILE,
    /** It passes only once. */
    PIPE,
    /** It is endless, and follows from a seed. */
    GENERATED,
    /** Endless samples of no channels, for a circuit without inputs. */
    NONE
  }

  private static final long USUAL_STEPS = 10_000;

  final SignalSource source;

  /** Of an endless signal, the samples that a run takes unless told, and that set its scale. */
  final long usualLength;

  private final Kind kind;
  private final String name;
  private final Supplier<SignalSource> again;
  private @Nullable SwitchingArma law;

  private Origin(
      Kind kind, String name, SignalSource source, Supplier<SignalSource> again, long usualLength) {
    this.kind = kind;
    this.name = name;
    this.source = source;
    this.again = again;
    this.usualLength = usualLength;
  }

  /** A file that is open as {@code source}, and that {@code again} opens anew. */
  public static Origin file(String name, SignalSource source, Supplier<SignalSource> again) {
    return new Origin(Kind.FILE, name, source, again, Long.MAX_VALUE);
  }

  /** A signal that passes only once. */
  public static Origin pipe(String name, SignalSource source) {
    return new Origin(Kind.PIPE, name, source, Origin::onlyOnce, Long.MAX_VALUE);
  }

  /** The paper's kind of signal. Its scale is that of the paper's length, however long it runs. */
  public static Origin generated(long seed, int channels) {
    SwitchingArma law = ArSignals.law(seed, channels);
    Take usual = law.take(seed, ArSignals.LENGTH);
    Supplier<SignalSource> start = () -> new Playback(usual.play());
    Origin origin =
        new Origin(Kind.GENERATED, "generated signal", start.get(), start, usual.length());
    origin.law = law;
    return origin;
  }

  /** No signal. */
  public static Origin none() {
    return new Origin(Kind.NONE, "no signal", new Empty(), Empty::new, USUAL_STEPS);
  }

  /**
   * An endless signal that {@code start} draws the same each time.
   *
   * @hidden
   */
  public static Origin drawn(String name, Supplier<SignalSource> start, long usualLength) {
    return new Origin(Kind.GENERATED, name, start.get(), start, usualLength);
  }

  /**
   * The inputs that a circuit's file draws to test on, or no signal if it takes none.
   *
   * @hidden
   */
  public static Origin ofTest(Circuit circuit, long seed) {
    long steps = Theory.of(circuit).testSteps().orElse(USUAL_STEPS);
    return circuit.inputWidth() == 0
        ? new Origin(Kind.NONE, "no signal", new Empty(), Empty::new, steps)
        : drawn("test signal", () -> DrawnInputs.ofTest(circuit, seed), steps);
  }

  private static SignalSource onlyOnce() {
    throw new IllegalStateException("a pipe cannot be read again");
  }

  /** Its kind. */
  public Kind kind() {
    return kind;
  }

  /** The name by which the user knows it. */
  public String name() {
    return name;
  }

  /** The true processes of a generated signal. */
  public Optional<SwitchingArma> law() {
    return Optional.ofNullable(law);
  }

  /** The number of values in a sample. */
  public int width() {
    return source.width();
  }

  /**
   * Tells whether there are fewer samples than channels.
   *
   * @hidden
   */
  public boolean looksTransposed() {
    double[] sample = new double[width()];
    try (SignalSource whole = kind == Kind.FILE ? reopen() : null) {
      return whole != null && IntStream.range(0, sample.length).anyMatch(k -> !whole.next(sample));
    }
  }

  @Override
  public void close() {
    source.close();
  }

  SignalSource reopen() {
    return again.get();
  }

  private static final class Empty implements SignalSource {
    @Override
    public List<String> channels() {
      return List.of();
    }

    @Override
    public boolean next(double[] sample) {
      return true;
    }
  }
}
