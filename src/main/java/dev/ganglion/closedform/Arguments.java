package dev.ganglion.closedform;

import dev.ganglion.InputException;
import java.util.Arrays;
import java.util.Map;

/** A circuit's parameters and initial weights, as an algorithm asks for them. */
record Arguments(String algorithm, Map<String, Double> parameters, Map<String, double[][]> groups) {
  double number(String name) {
    Double value = parameters.get(name);
    if (value == null) {
      throw error("needs the parameter \"" + name + "\"");
    }
    return value;
  }

  double number(String name, double fallback) {
    return parameters.getOrDefault(name, fallback);
  }

  int whole(String name, int fallback, int least, int most) {
    double value = number(name, fallback);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error(
          "needs a whole \"" + name + "\" from " + least + " to " + most + ", not " + value);
    }
    return (int) value;
  }

  /** A copy of a group's weights. */
  double[][] weights(String group) {
    double[][] matrix = groups.get(group);
    if (matrix == null || matrix.length == 0) {
      throw error("needs initial weights for the synapse group \"" + group + "\"");
    }
    return weights(group, matrix.length, matrix[0].length, 0);
  }

  /** A copy of a group's weights of a known shape, all equal to the fallback if there are none. */
  double[][] weights(String group, int rows, int columns, double fallback) {
    double[][] matrix = groups.get(group);
    if (matrix == null) {
      matrix = new double[rows][columns];
      Arrays.stream(matrix).forEach(row -> Arrays.fill(row, fallback));
    }
    if (matrix.length != rows || Arrays.stream(matrix).anyMatch(row -> row.length != columns)) {
      throw error("needs \"" + group + "\" to have " + rows + " rows of " + columns);
    }
    return Vectors.copy(matrix);
  }

  InputException error(String problem) {
    return new InputException("the closed form \"" + algorithm + "\" " + problem);
  }
}
