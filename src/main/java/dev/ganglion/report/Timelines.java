package dev.ganglion.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.experiment.Run;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses what a report shows of a run over time, records it, and arranges it in timelines. */
final class Timelines {
  /** With this many numbers, a track holds every sample of one of the paper's signals. */
  private static final int FULL_DETAIL = 1 << 18;

  /** What weights and the activities of inner populations share. */
  private static final int OVERVIEW = 1 << 19;

  private static final int MOST_CHANNELS = 4;
  private static final int MOST_NEURONS = 4;
  private static final int MOST_SMALL_PANELS = 16;
  private static final int MOST_PLASTIC_GROUPS = 8;

  /** Ribbons are readable with this many switches across the page. */
  private static final int READABLE_SWITCHES = 16;

  /** What a panel is for. Panels stand in this order. */
  enum Role {
    SIGNAL(Width.FULL, 110, true),
    STATES(Width.FULL, 30, true),
    OUTPUT(Width.FULL, 90, true),
    DIFFERENCE(Width.FULL, 130, true),
    SCORE(Width.FULL, 130, false),
    SPIKES(Width.FULL, 300, false),
    RATES(Width.FULL, 130, false),
    WEIGHTS(Width.FULL, 150, false),
    ACTIVITY(Width.HALF, 90, false);

    private final Width width;
    private final int height;
    private final boolean inCloseUp;

    Role(Width width, int height, boolean inCloseUp) {
      this.width = width;
      this.height = height;
      this.inCloseUp = inCloseUp;
    }
  }

  private record Panel(Role role, Track track, int height) {}

  private final Run run;
  private final Circuit circuit;
  private final List<Panel> panels = new ArrayList<>();
  private final @Nullable States states;
  private final int overviewOfLine;
  private long steps;

  Timelines(Run run) {
    this.run = run;
    circuit = run.circuit();
    states = run.states() > 1 ? new States(run) : null;
    if (states != null) {
      panels.add(new Panel(Role.STATES, states, Role.STATES.height * states.rows()));
    }
    addSignal();
    circuit.output().map(run.simulation()::probe).ifPresent(z -> addOutput("Output", z, z::get));
    addSpikes();
    List<Synapses> plastic =
        circuit.synapses().stream()
            .filter(group -> group.plasticity().isPresent())
            .limit(MOST_PLASTIC_GROUPS)
            .toList();
    List<Population> inner =
        circuit.populations().stream()
            .filter(p -> !p.isInput() && !p.name().equals(circuit.output().orElse("")))
            .filter(p -> !p.isSpiking() || !p.state().isEmpty())
            .limit(MOST_SMALL_PANELS)
            .toList();
    int lines = inner.stream().mapToInt(p -> Math.min(p.size(), MOST_NEURONS)).sum();
    overviewOfLine = OVERVIEW / Math.max(1, lines + Palette.SIZE * plastic.size());
    plastic.forEach(this::addWeights);
    inner.forEach(this::addActivity);
  }

  void add(Role role, Track track) {
    panels.add(new Panel(role, track, role.height));
  }

  /** Adds the values that the circuit, or something that it is compared with, gives as output. */
  void addOutput(String title, Probe output, IntToDoubleFunction values) {
    int shown = Math.min(output.size(), Palette.SIZE);
    Axis axis = Axis.linear(Text.shorten(circuit.output().orElse(""), 12));
    Lines lines = new Lines(title, axis, marks(shown, output::name), 2 * FULL_DETAIL, values);
    add(Role.OUTPUT, lines.remark(part(shown, output.size(), "neuron")));
  }

  private void addSignal() {
    List<String> channels =
        run.feed().channels().stream()
            .map(name -> name.matches("\\d+") ? "channel " + name : name)
            .toList();
    int shown = Math.min(channels.size(), MOST_CHANNELS);
    if (shown > 0) {
      List<Mark> marks =
          shown == 1
              ? List.of(Mark.line(Palette.INK).named(channels.get(0)))
              : IntStream.range(0, shown)
                  .mapToObj(k -> Mark.line(Palette.of(Palette.SIZE - 1 - k)).named(channels.get(k)))
                  .toList();
      Axis axis = Axis.linear(shown == 1 ? Text.shorten(channels.get(0), 14) : "value");
      Lines lines = new Lines("Signal", axis, marks, FULL_DETAIL, run.feed()::raw);
      add(Role.SIGNAL, lines.remark(part(shown, channels.size(), "channel")));
    }
  }

  private void addSpikes() {
    List<Population> spiking =
        circuit.populations().stream().filter(Population::isSpiking).limit(Palette.SIZE).toList();
    // A settle block leaves only the spikes of its last iteration, which would mislead.
    List<Population> stepwise =
        spiking.stream()
            .filter(
                p ->
                    circuit.settleBlocks().stream()
                        .noneMatch(b -> b.populations().contains(p.name())))
            .toList();
    if (!stepwise.isEmpty()) {
      List<String> colours = stepwise.stream().map(p -> Palette.of(spiking.indexOf(p))).toList();
      Raster raster = new Raster(run.simulation(), stepwise, colours);
      panels.add(
          new Panel(Role.SPIKES, raster, Math.min(Role.SPIKES.height, 60 + 6 * raster.rows())));
    }
    if (!spiking.isEmpty()) {
      add(Role.RATES, new FiringRates(run.simulation(), spiking));
    }
  }

  /** Some evenly spread weights. Those onto one neuron share its colour, if it has its own. */
  private void addWeights(Synapses group) {
    Probe weights = run.simulation().weightProbe(group.name());
    int shown = Math.min(weights.size(), Palette.SIZE);
    if (shown == 0) {
      return;
    }
    int[] indices =
        IntStream.range(0, shown).map(k -> (int) ((long) k * weights.size() / shown)).toArray();
    List<Mark> marks = marks(shown, k -> weights.name(indices[k]));
    List<Mark> keys = marks(shown, k -> weights.name(indices[k]).substring(group.name().length()));
    Population target = circuit.population(group.to().population());
    if (target.size() > 1 && target.size() < shown) {
      marks =
          IntStream.of(indices)
              .mapToObj(weights::name)
              .map(name -> Mark.line(Palette.of(receiver(name))).named(name))
              .toList();
      keys = marks(target.size(), k -> "onto " + target.name() + "[" + k + "]");
    }
    Lines lines =
        new Lines(
            "Weights " + group.name(),
            Axis.linear("weight"),
            marks,
            overviewOfLine * shown,
            k -> weights.get(indices[k]));
    add(Role.WEIGHTS, lines.keys(keys).remark(part(shown, weights.size(), "synapse")));
  }

  /** A probe calls a synapse {@code w[receiver][sender]}. */
  private static int receiver(String synapse) {
    return Integer.parseInt(synapse.replaceFirst("(?s).*\\[(\\d+)]\\[\\d+]$", "$1"));
  }

  private void addActivity(Population population) {
    String name = population.name();
    if (population.isSpiking()) {
      List<String> variables = population.state().stream().map(Assignment::variable).toList();
      name += "." + (variables.contains("v") ? "v" : variables.get(0));
    }
    Probe probe = run.simulation().probe(name);
    int shown = Math.min(probe.size(), population.isSpiking() ? 2 : MOST_NEURONS);
    Axis axis = Axis.linear(population.isSpiking() ? "potential" : "activity");
    Lines lines =
        new Lines(name, axis, marks(shown, probe::name), overviewOfLine * shown, probe::get);
    add(Role.ACTIVITY, lines.remark(part(shown, probe.size(), "neuron")));
  }

  private static List<Mark> marks(int count, IntFunction<String> names) {
    return IntStream.range(0, count)
        .mapToObj(k -> Mark.line(Palette.of(k)).named(names.apply(k)))
        .toList();
  }

  private static String part(int shown, int all, String noun) {
    return shown == all ? "" : shown + " of " + Text.count(all, noun);
  }

  void record() {
    steps++;
    for (int k = 0; k < panels.size(); k++) {
      panels.get(k).track().record();
    }
  }

  /** How often the label changed; 0 for a circuit without labels. */
  long switches() {
    return states == null ? 0 : states.inferredSwitches();
  }

  long steps() {
    return steps;
  }

  void shrink() {
    panels.forEach(panel -> panel.track().shrink());
  }

  /** Whether the states switch too often to be seen in the whole run. */
  boolean needsCloseUp() {
    return states != null && closeUpSteps(states) < steps / 4;
  }

  private long closeUpSteps(States ribbons) {
    long wanted = Math.max(400, READABLE_SWITCHES * steps / (ribbons.switches() + 1));
    boolean thinnedAway = ribbons.stride() > 1 && wanted < 200 * ribbons.stride();
    return thinnedAway ? Math.min(wanted, Track.TAIL) : wanted;
  }

  /** The tracks and their timelines, as {@code main.js} reads them. */
  ObjectNode json() {
    List<Panel> all = new ArrayList<>(panels);
    run.scorer()
        .map(Scorer::rolling)
        .filter(curve -> curve.values().size() > 1)
        .ifPresent(curve -> all.add(new Panel(Role.SCORE, new Rolling(curve), Role.SCORE.height)));
    all.removeIf(
        p -> p.role() == Role.ACTIVITY && p.track() instanceof Lines lines && lines.isConstant());
    all.sort(Comparator.comparing(Panel::role));
    ObjectNode json = Json.object();
    json.set("clock", clock());
    all.forEach(panel -> json.withArray("tracks").add(panel.track().json(run.firstStep())));
    json.set("whole", view(all, steps));
    if (states != null && needsCloseUp()) {
      List<Panel> close = all.stream().filter(panel -> panel.role().inCloseUp).toList();
      json.set("closeUp", view(close, closeUpSteps(states)));
    }
    return json;
  }

  /** The panels are the first of the tracks. Those of the close-up share the last one's axis. */
  private ObjectNode view(List<Panel> shown, long lastSteps) {
    ObjectNode json = Json.object();
    long end = run.firstStep() + steps;
    json.putArray("range").add(end - lastSteps).add(end);
    ArrayNode list = json.putArray("panels");
    for (int k = 0; k < shown.size(); k++) {
      Role role = shown.get(k).role();
      list.addObject()
          .put("track", k)
          .put("width", role.width.cssClass())
          .put("height", shown.get(k).height())
          .put("hasAxis", k + 1 == shown.size() || !shown.get(k + 1).role().inCloseUp);
    }
    return json;
  }

  private ObjectNode clock() {
    ObjectNode json = Json.object().put("start", run.firstStep());
    json.put("end", run.firstStep() + steps);
    OptionalDouble rate = run.feed().sampleRate();
    Double dt = circuit.parameters().get("dt");
    if (rate.isPresent()) {
      return json.put("label", "time (s)").put("step", 1 / rate.getAsDouble());
    }
    return dt != null
        ? json.put("label", "time (ms)").put("step", dt)
        : json.put("label", "step").put("step", 1);
  }

  /** The scorer has recorded this one. */
  private record Rolling(Curve curve) implements Track {
    @Override
    public void record() {}

    @Override
    public ObjectNode json(long firstStep) {
      double[] scores = curve.values().stream().mapToDouble(Double::doubleValue).toArray();
      return Lines.known(
              "Rolling score",
              Axis.SCORE,
              List.of(Mark.line(Palette.INK).named("score")),
              firstStep + Scorer.WINDOW / 2,
              curve.step(),
              List.of(scores))
          .put("remark", "in windows of " + Text.count(Scorer.WINDOW, "sample"));
    }
  }
}
