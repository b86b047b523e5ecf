package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Port;
import dev.ganglion.engine.internal.lowering.SynapseTable.Synapse;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The code of one group's learning rule. */
public final class Learning {
  private final Pathway pathway;
  private final Plasticity rule;
  private final Function<Port, Region> ports;
  private final Formulas formulas;
  private final Fault fault;
  private final Map<String, Region> variables = new LinkedHashMap<>();

  /** When each synapse was last touched. A rule that acts only on spikes decays its traces then. */
  private final @Nullable Region touched;

  Learning(
      Pathway pathway,
      Function<Port, Region> ports,
      Map<String, Double> parameters,
      MemoryLayout layout) {
    this.pathway = pathway;
    this.ports = ports;
    String name = pathway.group.name();
    rule = pathway.group.plasticity().orElseThrow();
    formulas = new Formulas(parameters, layout.stream("plasticity/" + name));
    fault = new Fault.InSynapses(name);
    for (Plasticity.Trace trace : rule.traces()) {
      Region region = pathway.allocate(layout);
      variables.put(trace.name(), layout.saved("traces/" + name + "." + trace.name(), region));
    }
    variables.put(Plasticity.WEIGHT, pathway.weights);
    boolean clocked =
        rule.change().isPresent()
            || rule.traces().stream().anyMatch(Plasticity.Updated.class::isInstance);
    touched = clocked ? null : layout.saved("touched/" + name, pathway.allocate(layout));
  }

  /** The traces, and then the weight. */
  public Map<String, Region> variables() {
    return variables;
  }

  void learn(Code code) {
    SynapseTable table = pathway.table;
    if (touched == null && !rule.traces().isEmpty()) {
      List<Region> traces = List.copyOf(variables.values()).subList(0, rule.traces().size());
      table.update(code, synapse -> moveTraces(code, synapse, Real.one()), traces, fault);
    }
    if (!rule.onPre().isEmpty()) {
      pathway.forEachArrival(code, synapse -> react(code, synapse, rule.onPre()));
    }
    if (!rule.onPost().isEmpty()) {
      SparseTable sparse = (SparseTable) table;
      pathway
          .receiver
          .firing()
          .forEachSpike(
              code, i -> sparse.forEachOfReceiver(code, i, s -> react(code, s, rule.onPost())));
    }
    if (rule.change().isPresent()) {
      Expression weight = new Expression.Name(Plasticity.WEIGHT);
      Expression changed = Expression.call(Operator.ADD, weight, rule.change().get());
      Assignment change = new Assignment(Plasticity.WEIGHT, changed);
      table.update(code, s -> assign(code, s, change), List.of(pathway.weights), fault);
    }
  }

  private void moveTraces(Code code, Synapse synapse, Real steps) {
    for (Plasticity.Trace trace : rule.traces()) {
      if (trace instanceof Plasticity.Updated updated) {
        assign(code, synapse, new Assignment(trace.name(), updated.update()));
      } else if (trace instanceof Plasticity.Decaying decaying) {
        double perStep = -formulas.parameters().getOrDefault("dt", 1.0) / decaying.tau();
        Real.Cell cell = own(trace.name(), synapse);
        code.store(
            cell, cell.times(Real.apply(Operator.EXP, steps.times(new Real.Constant(perStep)))));
      }
    }
  }

  private void react(Code code, Synapse synapse, List<Assignment> assignments) {
    if (touched != null) {
      Real.Cell last = synapse.own().apply(touched);
      moveTraces(code, synapse, new Real.Time().minus(last));
      code.store(last, new Real.Time());
    }
    for (Assignment assignment : assignments) {
      assign(code, synapse, assignment);
      code.requireFinite(own(assignment.variable(), synapse), fault);
    }
  }

  private void assign(Code code, Synapse synapse, Assignment assignment) {
    Expression formula = assignment.formula();
    if (assignment.variable().equals(Plasticity.WEIGHT)) {
      formula =
          bound(
              Operator.MIN,
              bound(Operator.MAX, formula, rule.min().orElse(null)),
              rule.max().orElse(null));
    }
    Real value = formulas.translate(formula, name -> read(name, synapse));
    code.store(own(assignment.variable(), synapse), value);
  }

  private static Expression bound(Operator keep, Expression formula, @Nullable Expression bound) {
    return bound == null ? formula : Expression.call(keep, formula, bound);
  }

  private Real read(String name, Synapse synapse) {
    if (name.equals("i") || name.equals("j")) {
      return Real.of(name.equals("i") ? synapse.receiver() : synapse.sender());
    }
    Port pre = rule.presynaptic().get(name);
    if (pre != null) {
      return pathway.presynaptic(pre, synapse);
    }
    Port post = rule.postsynaptic().getOrDefault(name, rule.modulators().get(name));
    if (post == null) {
      return own(name, synapse);
    }
    Region region = ports.apply(post);
    return region.length() == 1
        ? synapse.perSender().apply(region.first())
        : region.at(synapse.receiver());
  }

  private Real.Cell own(String variable, Synapse synapse) {
    return synapse.own().apply(Objects.requireNonNull(variables.get(variable), variable));
  }
}
