package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.internal.model.Dynamics;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The code that moves the synapses' own state, whether or not learning is on. */
final class SynapseState {
  private final Pathway pathway;
  private final SynapseDetails details;

  /** For state that waits for spikes: the number of steps that it has been brought through. */
  private final @Nullable Region updated;

  SynapseState(Pathway pathway, MemoryLayout layout) {
    this.pathway = pathway;
    details = pathway.details;
    updated =
        details.byEvent()
            ? layout.saved("updated/" + pathway.group.name(), pathway.allocate(layout))
            : null;
  }

  /** Takes a step of the equations and updates, and then lets arriving spikes set the state. */
  void beforeDelivery(Code code) {
    List<Slice> slices = pathway.slices(pathway.ownFormulas());
    if (updated == null && !details.dynamics().updates().isEmpty()) {
      List<Region> written =
          details.dynamics().updates().stream().map(u -> pathway.region(u.variable())).toList();
      pathway.table.update(
          code, slices, synapse -> step(code, synapse, new HashMap<>()), written, pathway.fault);
    }
    if (!details.onPre().isEmpty()) {
      code.split(
          slices,
          slice -> pathway.forEachArrival(code, slice, s -> react(code, s, details.onPre())));
    }
  }

  /** Lets the receivers' spikes set the state. */
  void afterDelivery(Code code) {
    if (!details.onPost().isEmpty()) {
      code.split(
          pathway.slices(pathway.ownFormulas()),
          slice -> pathway.forEachOntoSpike(code, slice, s -> react(code, s, details.onPost())));
    }
  }

  private void react(Code code, SynapseTable.Synapse synapse, List<Assignment> assignments) {
    if (updated != null) {
      Real.Cell done = synapse.own().apply(updated);
      Real now = new Real.Time().plus(Real.one());
      Real dt = new Real.Constant(pathway.formulas.parameters().getOrDefault("dt", 1.0));
      step(
          code,
          synapse,
          new HashMap<>(Map.of(SynapseDetails.ELAPSED, code.let(now.minus(done).times(dt)))));
      code.store(done, now);
    }
    for (Assignment assignment : assignments) {
      assign(code, synapse, List.of(assignment), new HashMap<>());
      code.requireFinite(synapse.own().apply(pathway.region(assignment.variable())), pathway.fault);
    }
  }

  private void step(Code code, SynapseTable.Synapse synapse, Map<String, Real> working) {
    Dynamics dynamics = details.dynamics();
    assign(code, synapse, dynamics.draws(), working);
    for (Stages.Trial trial : dynamics.stages().trials()) {
      assign(code, synapse, trial.slopes(), working);
      assign(code, synapse, trial.moves(), working);
    }
    assign(code, synapse, dynamics.updates(), working);
  }

  /** Computes all from the old values. What is no variable of the synapse is kept as a local. */
  private void assign(
      Code code,
      SynapseTable.Synapse synapse,
      List<Assignment> assignments,
      Map<String, Real> working) {
    Function<String, Real> names =
        name -> Objects.requireNonNullElseGet(working.get(name), () -> pathway.read(name, synapse));
    List<Real> values =
        assignments.stream()
            .map(a -> code.let(pathway.formulas.translate(a.formula(), names)))
            .toList();
    for (int k = 0; k < values.size(); k++) {
      Region region = pathway.variables.get(assignments.get(k).variable());
      if (region == null) {
        working.put(assignments.get(k).variable(), values.get(k));
      } else {
        code.store(synapse.own().apply(region), values.get(k));
      }
    }
  }
}
