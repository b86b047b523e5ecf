package dev.ganglion.report.internal.diagram;

import dev.ganglion.circuit.Population;

/** The kinds of neuron that a diagram tells apart, by colour and by a sketch of their response. */
enum NeuronKind {
  INPUT("input", "#e8eaed", "M0 6q2-11 4.5 0t4.5 0t4.5 0t4.5 0"),
  INSTANT("instant", "#ffffff", "M0 12h6v-12h12"),
  LEAKY("leaky", "#cfe8f9", "M0 12h3q2-12 15-12"),
  INTEGRATOR("integrator", "#faf3b9", "M0 12h4l14-12"),
  SPIKING("spiking", "#fddfb5", "M0 12h18m-15 0v-12m4 12v-12m8 12v-12"),
  CUSTOM("own type", "#cdeee2", "M9 0l9 6l-9 6l-9-6z");

  final String label;
  final String fill;

  /** An SVG path of 18 by 12 units. */
  final String sketch;

  NeuronKind(String label, String fill, String sketch) {
    this.label = label;
    this.fill = fill;
    this.sketch = sketch;
  }

  static NeuronKind of(Population population) {
    if (population.isInput()) {
      return INPUT;
    }
    if (population.isSpiking()) {
      return SPIKING;
    }
    return switch (population.type()) {
      case "instant" -> INSTANT;
      case "leaky" -> LEAKY;
      case "integrator" -> INTEGRATOR;
      default -> CUSTOM;
    };
  }
}
