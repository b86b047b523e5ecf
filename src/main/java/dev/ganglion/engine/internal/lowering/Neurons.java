package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One population's memory, and the code that updates it. Each variable gets a loop of its own,
 * since the JIT vectorises only short loops.
 */
public final class Neurons {
  private static final String RESIDUAL = "#residual";
  private static final int CHECKED_AT_ONCE = 3;

  public final Population population;
  private final Formulas formulas;
  private final Fault fault;
  private final Map<String, Region> variables = new LinkedHashMap<>();
  private final Map<String, Region> staged = new HashMap<>();
  private final List<Assignment> lateDraws;
  private final @Nullable VectorSearch search;
  private final @Nullable Firing firing;
  private final @Nullable SpikePlayer player;

  Neurons(Population population, Circuit circuit, MemoryLayout layout) {
    this.population = population;
    String name = population.name();
    formulas = new Formulas(circuit.parameters(), layout.stream("neurons/" + name));
    fault = new Fault.InPopulation(name);
    for (String variable : population.variables()) {
      Region same = variable.equals(Port.OUTPUT) ? plainOutput(circuit) : null;
      Region region = same != null ? same : layout.reals(population.size());
      variables.put(variable, layout.saved("neurons/" + name + "." + variable, region));
    }
    if (circuit.settleBlocks().stream().anyMatch(block -> block.populations().contains(name))) {
      variables.put(RESIDUAL, layout.reals(population.size()));
    }
    List<Assignment> updates = population.updates();
    for (int k = 0; k < updates.size(); k++) {
      String variable = updates.get(k).variable();
      if (updates.stream().skip(k + 1L).anyMatch(u -> u.formula().names().contains(variable))) {
        staged.put(variable, layout.reals(population.size()));
      }
    }
    lateDraws = lateDraws(population);
    search =
        population.size() > Code.MOST_UNROLLED ? new VectorSearch(population.size(), layout) : null;
    firing =
        population.output() instanceof Population.Spikes spikes
            ? new Firing(population, spikes, circuit.parameters(), search, layout)
            : null;
    player =
        population.feed() instanceof Population.SpikeTrain train
            ? new SpikePlayer(name, train, layout)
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

  /** An output that is just a state variable needs no copy, unless spikes later move that. */
  private @Nullable Region plainOutput(Circuit circuit) {
    if (population.output() instanceof Population.Rate rate
        && rate.activation() instanceof Expression.Name name) {
      Port port = new Port(population.name(), name.text());
      boolean moved = circuit.synapses().stream().anyMatch(group -> group.to().equals(port));
      boolean state = population.state().stream().anyMatch(s -> s.variable().equals(name.text()));
      return state && !moved ? variables.get(name.text()) : null;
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

  Fault fault() {
    return fault;
  }

  Real value(Expression formula, Int i) {
    return formulas.translate(formula, name -> name.equals("i") ? Real.of(i) : region(name).at(i));
  }

  public void load(Memory memory) {
    if (player != null) {
      player.load(memory);
    }
  }

  /** Takes up a checkpoint's state, and tells whether its indices are safe to follow. */
  public boolean resume(Memory memory) {
    return (firing == null || firing.resume(memory)) && (player == null || player.isSound(memory));
  }

  void initialize(Code code) {
    population.state().forEach(variable -> assign(code, variable));
    restart(code);
    requireFinite(code, population.state().stream().map(Assignment::variable).toList());
  }

  /** Returns to the initial state. Constants that were drawn at random keep their values. */
  void reset(Code code) {
    population.state().stream()
        .filter(variable -> !variable.variable().startsWith("own."))
        .forEach(variable -> assign(code, variable));
    restart(code);
  }

  private void restart(Code code) {
    if (firing != null) {
      firing.reset(code, this);
    } else {
      lateDraws.forEach(draw -> assign(code, draw));
      assignOutput(code);
    }
  }

  /** Updates every neuron from its dendrites, first noting its residual if that is wanted. */
  void update(Code code, boolean withResidual) {
    if (player != null) {
      player.play(code, region(Population.SAMPLE), size());
    }
    population.draws().stream()
        .filter(draw -> !lateDraws.contains(draw))
        .forEach(draw -> assign(code, draw));
    if (firing != null) {
      firing.beforeUpdate(code, this);
    }
    Expression residual = withResidual ? population.residual().orElseThrow() : null;
    if (residual != null) {
      assign(code, new Assignment(RESIDUAL, residual));
    }
    for (Assignment update : population.updates()) {
      String variable = update.variable();
      Expression formula = residual == null ? update.formula() : reuse(residual, update.formula());
      fill(code, staged.getOrDefault(variable, region(variable)), i -> value(formula, i));
    }
    for (Assignment update : population.updates()) {
      Region next = staged.get(update.variable());
      if (next != null) {
        fill(code, region(update.variable()), next::at);
      }
    }
    if (firing != null) {
      firing.afterUpdate(code, this);
    }
    List<String> unchecked =
        population.updates().stream()
            .filter(u -> !onlyDecays(u))
            .map(Assignment::variable)
            .toList();
    List<String> watched = firing == null ? List.of() : firing.watched();
    requireFinite(code, unchecked.stream().filter(name -> !watched.contains(name)).toList());
    lateDraws.forEach(draw -> assign(code, draw));
    if (withResidual) {
      addOutputResidual(code);
    }
    if (firing != null) {
      firing.fire(code, this, unchecked.stream().filter(watched::contains).toList());
    } else if (assignOutput(code)) {
      requireFinite(code, List.of(Port.OUTPUT));
    }
  }

  /** Such an update keeps a finite value finite. */
  private boolean onlyDecays(Assignment update) {
    return value(update.formula(), Int.zero()) instanceof Real.Apply product
        && product.operator() == Operator.MULTIPLY
        && product.operands().get(0) instanceof Real.Constant factor
        && Math.abs(factor.value()) <= 1
        && product.operands().get(1).equals(region(update.variable()).first());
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
          code.when(
              Real.apply(Operator.GREATER, distance, bound), () -> code.store(flag, Int.one()));
        });
  }

  /** An update usually contains its residual, which then need not be computed twice. */
  private static Expression reuse(Expression residual, Expression formula) {
    if (formula.equals(residual) && !residual.isRandom()) {
      return new Expression.Name(RESIDUAL);
    }
    return formula instanceof Expression.Call call
        ? new Expression.Call(
            call.operator(), call.operands().stream().map(part -> reuse(residual, part)).toList())
        : formula;
  }

  /** Returns whether the output has memory of its own. */
  private boolean assignOutput(Code code) {
    Expression activation = ((Population.Rate) population.output()).activation();
    if (value(activation, Int.zero()).equals(region(Port.OUTPUT).first())) {
      return false;
    }
    assign(code, new Assignment(Port.OUTPUT, activation));
    return true;
  }

  private void assign(Code code, Assignment assignment) {
    fill(code, region(assignment.variable()), i -> value(assignment.formula(), i));
  }

  void fill(Code code, Region target, Function<Int, Real> value) {
    code.each(size(), i -> code.store(target.at(i), value.apply(i)));
  }

  private void requireFinite(Code code, List<String> names) {
    if (search == null) {
      names.forEach(name -> code.requireFinite(region(name), Int.of(size()), fault));
      return;
    }
    for (int first = 0; first < names.size(); first += CHECKED_AT_ONCE) {
      List<String> some = names.subList(first, Math.min(names.size(), first + CHECKED_AT_ONCE));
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
}
