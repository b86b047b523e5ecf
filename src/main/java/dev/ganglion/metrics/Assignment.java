package dev.ganglion.metrics;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;

/** The cheapest pairing of rows with columns, by shortest augmenting paths in cubic time. */
final class Assignment {
  static final int NONE = -1;

  private final double[][] cost;
  private final int columns;
  private final double[] rowPrice;
  private final double[] columnPrice;

  /** The row that holds each column. An extra column is where each search starts. */
  private final int[] holder;

  private Assignment(double[][] cost) {
    this.cost = cost;
    columns = cost[0].length;
    rowPrice = new double[cost.length];
    columnPrice = new double[columns + 1];
    holder = new int[columns + 1];
    Arrays.fill(holder, NONE);
    for (int row = 0; row < cost.length; row++) {
      admit(row);
    }
  }

  /** The column of each row, or {@link #NONE} for the rows left over. Costs must be finite. */
  static int[] cheapest(double[][] cost) {
    int[] columnOf = new int[cost.length];
    Arrays.fill(columnOf, NONE);
    if (cost.length == 0 || cost[0].length == 0) {
      return columnOf;
    }
    if (cost.length > cost[0].length) {
      double[][] transposed = new Array2DRowRealMatrix(cost, false).transpose().getData();
      return Arrays.copyOf(new Assignment(transposed).holder, cost.length);
    }
    int[] holder = new Assignment(cost).holder;
    for (int column = 0; column < cost[0].length; column++) {
      if (holder[column] != NONE) {
        columnOf[holder[column]] = column;
      }
    }
    return columnOf;
  }

  private void admit(int newRow) {
    double[] distance = new double[columns];
    Arrays.fill(distance, Double.POSITIVE_INFINITY);
    int[] previous = new int[columns];
    boolean[] reached = new boolean[columns + 1];
    int current = columns;
    holder[current] = newRow;
    while (holder[current] != NONE) {
      reached[current] = true;
      int row = holder[current];
      int nearest = NONE;
      for (int column = 0; column < columns; column++) {
        if (reached[column]) {
          continue;
        }
        double reduced = cost[row][column] - rowPrice[row] - columnPrice[column];
        if (reduced < distance[column]) {
          distance[column] = reduced;
          previous[column] = current;
        }
        if (nearest == NONE || distance[column] < distance[nearest]) {
          nearest = column;
        }
      }
      reprice(distance[nearest], reached, distance);
      current = nearest;
    }
    for (; current != columns; current = previous[current]) {
      holder[current] = holder[previous[current]];
    }
  }

  private void reprice(double step, boolean[] reached, double[] distance) {
    for (int column = 0; column <= columns; column++) {
      if (reached[column]) {
        rowPrice[holder[column]] += step;
        columnPrice[column] -= step;
      } else {
        distance[column] -= step;
      }
    }
  }
}
