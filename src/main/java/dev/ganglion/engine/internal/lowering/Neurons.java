package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Setting;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One population's memory, and the code that updates it. */
public final class Neurons {
  private static final String RESIDUAL = "#residual";
  private static final int CHECKED_AT_ONCE = 3;
  private static final int SMALLEST_SEARCHED = 33;

  public final Population population;
  final NeuronDetails details;
  final Formulas formulas;
  final Fault fault;
  final List<Slice> slices;
  final boolean vectorised;
  private final Map<String, Region> variables = new LinkedHashMap<>();
  private final Map<Slice, Int.Cell> cursors = new HashMap<>();
  private final Map<Slice, Int.Cell> blockEnds = new HashMap<>();
  private final List<Assignment> lateDraws;
  private final @Nullable Region marks;
  private final @Nullable Firing firing;
  private final @Nullable SpikePlayer player;

  /** A variable that something else than the update moves, as spikes do, is among the moved. */
  Neurons(
      Population population,
      Circuit circuit,
      Set<Port> moved,
      boolean settles,
      Strategy strategy,
      MemoryLayout layout) {
    this.population = population;
    String name = population.name();
    details = circuit.model().details(population);
    formulas = new Formulas(circuit.parameters(), layout.stream("neurons/" + name));
    fault = new Fault.InPopulation(name);
    slices = strategy.slices(population);
    vectorised = size() >= strategy.smallestVectorised();
    for (String variable : population.variables()) {
      Region same = variable.equals(Port.OUTPUT) ? plainOutput(moved) : null;
      Region region = same != null ? same : layout.reals(slices);
      variables.put(
          variable,
          details.listed().containsKey(variable)
              ? region
              : layout.saved("neurons/" + name + "." + variable, region));
    }
    details
        .stages()
        .workingVariables()
        .forEach(variable -> variables.put(variable, layout.reals(slices)));
    if (settles) {
      variables.put(RESIDUAL, layout.reals(slices));
    }
    lateDraws = lateDraws(population);
    marks = isLarge() ? layout.rows(1, slices) : null;
    for (Slice slice : slices) {
      layout.pad(slice);
      cursors.put(slice, layout.counter());
      blockEnds.put(slice, layout.counter());
      layout.pad(slice);
    }
    player =
        population.feed() instanceof Population.SpikeTrain train
            ? new SpikePlayer(name, train, layout)
            : null;
    firing =
        population.output() instanceof Population.Spikes spikes
            ? new Firing(this, spikes, strategy, layout)
            : null;
  }

  /** The draws that no update needs. They wait for the new state, as a noisy output must. */
  private static List<Assignment> lateDraws(Population population) {
    Set<String> needed = new HashSet<>();
    population.updates().forEach(update -> needed.addAll(update.formula().names()));
    population.residual().ifPresent(residual -> needed.addAll(residual.names()));
    List<Assignment> late = new ArrayList<>(population.draws());
    for (int k = late.size() - 1; k >= 0; k--) {
      if (needed.contains(late.get(k).variable())) {
        needed.addAll(late.remove(k).formula().names());
      }
    }
    return late;
  }

  /** An output that is just a state variable needs no copy, unless that is moved later. */
  private @Nullable Region plainOutput(Set<Port> moved) {
    if (population.output() instanceof Population.Rate rate
        && rate.activation() instanceof Expression.Name name) {
      boolean state = population.state().stream().anyMatch(s -> s.variable().equals(name.text()));
      return state && !moved.contains(new Port(population.name(), name.text()))
          ? variables.get(name.text())
          : null;
    }
    return null;
  }

  public Region region(String variable) {
    return Objects.requireNonNull(variables.get(variable), variable);
  }

  public Region residuals() {
    return region(RESIDUAL);
  }

  public Firing firing() {
    return Objects.requireNonNull(firing);
  }

  int size() {
    return population.size();
  }

  boolean isLarge() {
    return size() >= SMALLEST_SEARCHED;
  }

  VectorSearch search(Slice slice) {
    return new VectorSearch(Objects.requireNonNull(marks), slice, cursor(slice));
  }

  /** Holds where a block of neurons ends, so that its many loops need not each work that out. */
  Int.Cell blockEnd(Slice slice) {
    return Objects.requireNonNull(blockEnds.get(slice));
  }

  private Int.Cell cursor(Slice slice) {
    return Objects.requireNonNull(cursors.get(slice));
  }

  public Real value(Expression formula, Int i) {
    return formulas.translate(formula, name -> name.equals("i") ? Real.of(i) : region(name).at(i));
  }

  public void load(Memory memory) {
    details
        .listed()
        .forEach(
            (variable, values) ->
                IntStream.range(0, size())
                    .forEach(i -> region(variable).set(memory, i, values.get(i))));
    if (player != null) {
      player.load(memory);
    }
  }

  /** Takes up a checkpoint's state, and tells whether its indices are safe to follow. */
  public boolean resume(Memory memory) {
    return (firing == null || firing.resume(memory)) && (player == null || player.isSound(memory));
  }

  void initialize(Code code) {
    population.state().forEach(variable -> assignInTurn(code, variable));
    restart(code);
    slices.forEach(slice -> requireFinite(code, slice, names(population.state())));
  }

  /** Returns to the initial state. Constants that were drawn at random keep their values. */
  void reset(Code code) {
    population.state().stream()
        .filter(variable -> !variable.variable().startsWith(NeuronDetails.OWN))
        .forEach(variable -> assignInTurn(code, variable));
    restart(code);
  }

  private void restart(Code code) {
    if (firing != null) {
      firing.restart(code);
    } else {
      lateDraws.forEach(draw -> assignInTurn(code, draw));
      refreshOutput(code);
    }
  }

  /** Gives a state variable a new value from outside the dynamics. */
  void set(Code code, Setting setting) {
    assignInTurn(code, new Assignment(setting.port().variable(), setting.formula()));
    slices.forEach(slice -> requireFinite(code, slice, List.of(setting.port().variable())));
    refreshOutput(code);
  }

  /** Computes a rate neuron's output from its state, unless the two share their memory. */
  void refreshOutput(Code code) {
    ownOutput().ifPresent(output -> assign(code, List.of(output), slice -> {}, slice -> {}));
  }

  private Optional<Assignment> ownOutput() {
    return population.output() instanceof Population.Rate rate
            && !(rate.activation() instanceof Expression.Name name
                && region(Port.OUTPUT).equals(variables.get(name.text())))
        ? Optional.of(new Assignment(Port.OUTPUT, rate.activation()))
        : Optional.empty();
  }

  int trials() {
    return details.stages().trials().size();
  }

  /** The whole update of a population whose dendrites stand still meanwhile. */
  void update(Code code, boolean withResidual) {
    for (int stage = 0; stage <= trials(); stage++) {
      stage(code, stage, withResidual);
    }
  }

  /** One stage of the update: a trial of its method, or after those the step itself. */
  void stage(Code code, int stage, boolean withResidual) {
    List<Assignment> residual =
        withResidual && stage == 0
            ? List.of(new Assignment(RESIDUAL, population.residual().orElseThrow()))
            : List.of();
    Consumer<Slice> begin =
        slice -> refractory(slice).filter(r -> stage == 0).ifPresent(r -> r.countDown(code));
    if (stage == 0) {
      if (player != null) {
        player.play(code, region(Population.SAMPLE), size());
      }
      population.draws().stream()
          .filter(draw -> !lateDraws.contains(draw))
          .forEach(draw -> assign(code, List.of(draw), s -> {}, s -> {}));
    }
    if (stage < trials()) {
      Stages.Trial trial = details.stages().trials().get(stage);
      assign(code, joined(residual, trial.slopes()), begin, slice -> {});
      assign(code, trial.moves(), slice -> {}, slice -> restore(code, slice, names(trial.moves())));
      refreshOutput(code);
      return;
    }
    List<String> unchecked =
        names(population.updates().stream().filter(u -> !onlyDecays(u)).toList());
    List<String> watched =
        firing == null ? List.of() : unchecked.stream().filter(firing.watched()::contains).toList();
    boolean firesAtOnce = firing != null && lateDraws.isEmpty() && !firing.isRandom();
    assign(
        code,
        joined(residual, population.updates()),
        begin,
        slice -> {
          restore(code, slice, names(population.updates()));
          requireFinite(
              code, slice, unchecked.stream().filter(name -> !watched.contains(name)).toList());
          if (firesAtOnce) {
            firing().test(code, slice, watched);
            firing().fire(code, slice);
          }
        });
    lateDraws.forEach(draw -> assign(code, List.of(draw), s -> {}, s -> {}));
    if (withResidual) {
      addOutputResidual(code);
    }
    if (firing != null && !firesAtOnce) {
      slices.forEach(slice -> firing().test(code, slice, watched));
      slices.forEach(slice -> firing().fire(code, slice));
    }
    if (firing != null) {
      firing.collect(code);
    }
    ownOutput()
        .ifPresent(
            output ->
                assign(
                    code,
                    List.of(output),
                    s -> {},
                    slice -> requireFinite(code, slice, List.of(Port.OUTPUT))));
  }

  /** Adds the background to its variables, as arriving spikes would. */
  void addBackground(Code code) {
    List<String> targets = names(details.background());
    List<Assignment> sums =
        details.background().stream()
            .map(
                b ->
                    new Assignment(
                        b.variable(),
                        Expression.call(
                            Operator.ADD, new Expression.Name(b.variable()), b.formula())))
            .toList();
    assign(
        code,
        sums,
        slice -> hold(code, slice, targets),
        slice -> {
          restore(code, slice, targets);
          requireFinite(code, slice, targets);
        });
  }

  /** Notes the refractory neurons' held values among some variables, for {@link #restore}. */
  void hold(Code code, Slice slice, Collection<String> changed) {
    refractory(slice).ifPresent(refractory -> refractory.hold(code, changed));
  }

  void restore(Code code, Slice slice, Collection<String> changed) {
    refractory(slice).ifPresent(refractory -> refractory.restore(code, changed));
  }

  private Optional<Refractory> refractory(Slice slice) {
    return firing == null ? Optional.empty() : firing.refractory(slice);
  }

  /**
   * Whether an update keeps a finite value finite: it is linear in it, and does so at both
   * extremes.
   */
  private boolean onlyDecays(Assignment update) {
    Expression formula = update.formula().fold(formulas.parameters());
    return formula.names().equals(Set.of(update.variable()))
        && !formula.contains(part -> part instanceof Expression.Call call && !isLinear(call))
        && DoubleStream.of(-Double.MAX_VALUE, Double.MAX_VALUE)
            .allMatch(x -> Double.isFinite(formula.evaluate(name -> x, new long[0])));
  }

  private static boolean isLinear(Expression.Call call) {
    return switch (call.operator()) {
      case ADD, SUBTRACT, NEGATE -> true;
      case MULTIPLY -> call.operands().stream().anyMatch(Expression.Constant.class::isInstance);
      case DIVIDE -> call.operands().get(1) instanceof Expression.Constant;
      default -> false;
    };
  }

  /** An output that reads a dendrite can still move when the state has settled. */
  private void addOutputResidual(Code code) {
    if (population.output() instanceof Population.Rate rate
        && rate.activation().names().stream().anyMatch(population.dendrites()::contains)) {
      fill(
          code,
          residuals(),
          i -> {
            Real change = value(rate.activation(), i).minus(region(Port.OUTPUT).at(i));
            Real own = Real.apply(Operator.ABS, residuals().at(i));
            return Real.apply(Operator.MAX, own, Real.apply(Operator.ABS, change));
          });
    }
  }

  /** Sets the flag if any residual of the last update is past the tolerance, or is NaN. */
  void flagUnsettled(Code code, double tolerance, Int.Cell flag) {
    Real bound = new Real.Constant(tolerance);
    code.each(
        size(),
        i -> {
          Real distance = Real.apply(Operator.ABS, residuals().at(i));
          // Once the flag is up, further tests would only be mispredicted.
          Statement.Test far = new Statement.NonZero(Real.apply(Operator.GREATER, distance, bound));
          code.when(
              new Statement.Both(new Statement.Same(flag, Int.zero()), far),
              () -> code.store(flag, Int.one()));
        });
  }

  /** Computes variables from the old values, with other work on each slice before and after. */
  private void assign(
      Code code, List<Assignment> assignments, Consumer<Slice> before, Consumer<Slice> after) {
    LoopPlan plan = new LoopPlan(this, assignments, code.layout());
    plan.draw(code);
    code.split(
        slices,
        slice -> {
          before.accept(slice);
          plan.compute(code, slice, cursor(slice));
          after.accept(slice);
        });
  }

  /** The same in one plain loop, for what is rarely run. */
  private void assignInTurn(Code code, Assignment assignment) {
    fill(code, region(assignment.variable()), i -> value(assignment.formula(), i));
  }

  void fill(Code code, Region target, Function<Int, Real> value) {
    slices.forEach(slice -> code.each(slice, i -> code.store(target.at(i), value.apply(i))));
  }

  private void requireFinite(Code code, Slice slice, List<String> names) {
    if (!isLarge()) {
      names.forEach(name -> code.requireFinite(region(name), Int.of(size()), fault));
      return;
    }
    for (int first = 0; first < names.size(); first += CHECKED_AT_ONCE) {
      List<String> some = names.subList(first, Math.min(names.size(), first + CHECKED_AT_ONCE));
      VectorSearch search = search(slice);
      search.set(
          code,
          i ->
              some.stream()
                  .map(name -> VectorSearch.unlessFinite(region(name).at(i)))
                  .reduce(Real::plus)
                  .orElseThrow());
      search.forEach(code, i -> code.fail(fault));
    }
  }

  private static List<String> names(List<Assignment> assignments) {
    return assignments.stream().map(Assignment::variable).toList();
  }

  private static List<Assignment> joined(List<Assignment> first, List<Assignment> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
