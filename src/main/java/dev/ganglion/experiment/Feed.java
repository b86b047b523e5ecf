package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Origin.Kind;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.Normalizer;
import dev.ganglion.signal.SignalSource;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The samples that a circuit takes: a stretch of a signal, scaled as the circuit asks. */
public final class Feed implements SignalSource {

  private static final long ENDLESS = Long.MAX_VALUE;
  private static final String SCALING = "normalization";

  /**
   * The user's wishes, each of which may be left out.
   *
   * @param normalization overrides that of the circuit's inputs
   * @param from the number of samples to pass over
   * @param steps the number of samples to take at most
   * @param resumed the checkpoint whose scaling and place in the signal carry on
   */
  public record Plan(
      @Nullable Normalization normalization,
      @Nullable Long from,
      @Nullable Long steps,
      @Nullable Checkpoint resumed) {}

  private final Origin origin;
  private final SignalSource source;
  private final Consumer<String> notices;
  private final Bookmark bookmark;
  private final double[] raw;
  private final Normalizer normalizer;
  private final long start;
  private final boolean lengthIsGiven;
  private long steps;
  private long total;
  private @Nullable Simulation phased;

  /** Prepares a signal for a circuit of its width. Each choice made for the user is a notice. */
  public Feed(Origin origin, Circuit circuit, Plan plan, Consumer<String> notices) {
    if (circuit.inputWidth() != origin.width()) {
      throw new InputException(
          "%s has %s channels, but %s takes %s"
              .formatted(origin.name(), origin.width(), circuit.name(), circuit.inputWidth()));
    }
    this.origin = origin;
    this.notices = notices;
    source = origin.source;
    misplacedColumns(origin, circuit).ifPresent(notices);
    raw = new double[source.width()];
    total = source.length().orElse(ENDLESS);
    bookmark = new Bookmark(origin.kind() == Kind.GENERATED);
    Optional<Checkpoint> resumed = Optional.ofNullable(plan.resumed());
    Optional<Bookmark> earlier = resumed.flatMap(Bookmark::in);
    if (bookmark.isGenerated() && earlier.filter(mark -> !mark.isGenerated()).isPresent()) {
      throw new InputException(
          "the checkpoint was running on a signal of yours; name the file or pipe to go on with");
    }
    boolean sameUnits = earlier.isEmpty() || earlier.get().isGenerated() == bookmark.isGenerated();
    normalizer = normalizer(circuit, plan.normalization(), sameUnits ? resumed : Optional.empty());
    start = plan.from() != null ? plan.from() : earlier.map(this::placeAfter).orElse(0L);
    long usual = origin.usualLength - (bookmark.isGenerated() ? start % origin.usualLength : 0);
    steps = plan.steps() != null ? plan.steps() : usual;
    boolean drawn =
        origin.kind() == Kind.NONE || (bookmark.isGenerated() && Theory.of(circuit).drawsInputs());
    lengthIsGiven = plan.steps() != null || (drawn && Theory.of(circuit).testSteps().isPresent());
  }

  /** Inputs take columns by place, which surprises someone who has named them after the inputs. */
  private static Optional<String> misplacedColumns(Origin origin, Circuit circuit) {
    List<String> given = origin.source.channels();
    List<String> inputs =
        circuit.populations().stream()
            .filter(Population::isInput)
            .flatMap(
                p ->
                    IntStream.range(0, p.size())
                        .mapToObj(k -> p.size() == 1 ? p.name() : p.name() + k))
            .toList();
    return given.equals(inputs) || !new HashSet<>(given).containsAll(inputs)
        ? Optional.empty()
        : Optional.of(
            "%s: inputs take the columns in order, and not by name. To match the names, choose the columns %s"
                .formatted(origin.name(), String.join(",", inputs)));
  }

  /** Ends with a simulation's phases, if it has some left and no length is given. */
  void endWithPhasesOf(Simulation simulation) {
    if (!lengthIsGiven && simulation.phase().isPresent()) {
      phased = simulation;
      steps =
          (long)
              (Phase.mostSteps(simulation.circuit().model().phases())
                  - (double) simulation.steps());
    }
  }

  private Normalizer normalizer(
      Circuit circuit, @Nullable Normalization asked, Optional<Checkpoint> resumed) {
    List<Normalization> modes =
        asked == null ? circuit.normalization() : Collections.nCopies(raw.length, asked);
    Optional<Normalizer> saved =
        resumed
            .flatMap(checkpoint -> checkpoint.attachment(SCALING))
            .map(state -> Normalizer.restore(state, raw.length));
    boolean piped = origin.kind() == Kind.PIPE;
    if (saved.isPresent()) {
      boolean unchanged = asked == null || saved.get().modes().equals(modes);
      if (asked == Normalization.WHOLE ? piped : unchanged) {
        return saved.get();
      }
    }
    if (!modes.contains(Normalization.WHOLE)) {
      return new Normalizer(modes);
    }
    if (piped) {
      notices.accept(
          origin.name()
              + " cannot be read twice, so it is normalised as \"running\", not \"whole\"");
      return new Normalizer(
          modes.stream().map(m -> m == Normalization.WHOLE ? Normalization.RUNNING : m).toList());
    }
    return measured(new Normalizer(modes));
  }

  private Normalizer measured(Normalizer fresh) {
    long most = origin.usualLength;
    long count = 0;
    try (SignalSource whole = origin.reopen()) {
      for (; count < most && whole.next(raw); count++) {
        fresh.measure(raw);
      }
    }
    total = count < most ? count : ENDLESS;
    return fresh;
  }

  private long placeAfter(Bookmark earlier) {
    if (origin.kind() == Kind.GENERATED) {
      return earlier.samples();
    }
    if (origin.kind() == Kind.FILE) {
      try (SignalSource again = origin.reopen()) {
        if (earlier.marksStartOf(again)) {
          boolean more = again.next(raw);
          notices.accept(
              "%s: the checkpoint has taken %s"
                  .formatted(
                      origin.name(),
                      more
                          ? "its first " + earlier.samples() + " samples; going on after them"
                          : "all of it; going through it once more"));
          return more ? earlier.samples() : 0;
        }
      }
    }
    notices.accept(origin.name() + ": taking it from its start, as what follows the checkpoint");
    return 0;
  }

  @Override
  public boolean next(double[] sample) {
    if (phased != null && phased.isFinished()) {
      return false;
    }
    do {
      if (bookmark.samples() - start >= steps || !advance()) {
        return false;
      }
    } while (bookmark.samples() <= start);
    System.arraycopy(raw, 0, sample, 0, raw.length);
    normalizer.apply(sample);
    return true;
  }

  private boolean advance() {
    if (bookmark.advance(source, raw)) {
      return true;
    }
    if (bookmark.samples() <= start) {
      throw Message.of(
              "%s: has %s samples, so none is left after %s",
              origin.name(), bookmark.samples(), Message.setting("from", start))
          .error();
    }
    if (phased != null) {
      notices.accept(
          "%s: ends in the phase \"%s\"".formatted(origin.name(), phased.phase().orElse("")));
    } else if (steps != ENDLESS) {
      notices.accept(
          "%s: ends after %s of the %s steps"
              .formatted(origin.name(), bookmark.samples() - start, steps));
    }
    return false;
  }

  /** Where the samples come from. */
  public Origin origin() {
    return origin;
  }

  /** One channel of the last sample, before it was scaled. */
  public double raw(int channel) {
    return raw[channel];
  }

  /** The scaling of each channel. */
  public List<Normalization> normalization() {
    return normalizer.modes();
  }

  double inSignalUnits(int channel, double scaled) {
    return normalizer.invert(channel, scaled);
  }

  /** The place of the last sample in its signal, from 0. */
  long position() {
    return bookmark.samples() - 1;
  }

  Checkpoint attachTo(Checkpoint checkpoint) {
    return origin.kind() == Kind.NONE
        ? checkpoint
        : bookmark.attachTo(checkpoint).with(SCALING, normalizer.state());
  }

  @Override
  public List<String> channels() {
    return source.channels();
  }

  @Override
  public boolean hasTruth() {
    return source.hasTruth();
  }

  @Override
  public int truth() {
    return source.truth();
  }

  @Override
  public List<String> stateNames() {
    return source.stateNames();
  }

  @Override
  public OptionalDouble sampleRate() {
    return source.sampleRate();
  }

  @Override
  public double seconds() {
    double own = source.seconds();
    return Double.isNaN(own) ? position() / sampleRate().orElse(Double.NaN) : own;
  }

  @Override
  public double endSeconds() {
    double own = source.endSeconds();
    return Double.isNaN(own) ? (position() + 1) / sampleRate().orElse(Double.NaN) : own;
  }

  @Override
  public int trial() {
    return source.trial();
  }

  /** The number of samples that this feed gives at most, where that is known. */
  @Override
  public OptionalLong length() {
    long length = total == ENDLESS ? steps : Math.min(steps, Math.max(0, total - start));
    return length == ENDLESS ? OptionalLong.empty() : OptionalLong.of(length);
  }

  @Override
  public void close() {
    source.close();
  }
}
