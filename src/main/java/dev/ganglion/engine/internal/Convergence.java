package dev.ganglion.engine.internal;

import dev.ganglion.circuit.Stage;
import dev.ganglion.engine.internal.lowering.Program;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.expression.Expression;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Why a settle block converges or not. Near its fixed point, an iteration multiplies each pattern
 * of error by one eigenvalue, so it converges if all of them are smaller than 1 in size.
 *
 * @param eigenvalues those of one iteration, largest first
 * @param atFixedPoint whether they are those at a fixed point; if none was found, at the state
 */
public record Convergence(Stage.Settle block, List<Complex> eigenvalues, boolean atFixedPoint) {
  /** Finite differences give an eigenvalue no more exactly than this. */
  private static final double ACCURACY = 1e-6;

  /** It is empty for a block that spikes or is too large, or whose slopes are not finite. */
  public static Optional<Convergence> of(Program program, Memory memory, int block, long step) {
    Stage.Settle stage = program.network().blocks.get(block).stage();
    return Iteration.of(program, memory, block, step)
        .flatMap(Iteration::linearise)
        .flatMap(
            linear ->
                eigenvalues(linear.slopes())
                    .map(values -> new Convergence(stage, values, linear.atFixedPoint())));
  }

  private static Optional<List<Complex>> eigenvalues(DMatrixRMaj slopes) {
    var decomposition = DecompositionFactory_DDRM.eig(slopes.numRows, false, false);
    return !decomposition.decompose(slopes)
        ? Optional.empty()
        : Optional.of(
            IntStream.range(0, slopes.numRows)
                .mapToObj(decomposition::getEigenvalue)
                .map(z -> new Complex(z.real, z.imaginary))
                .sorted(
                    Comparator.comparingDouble(Complex::abs)
                        .thenComparingDouble(Complex::getImaginary)
                        .reversed())
                .toList());
  }

  /** The eigenvalues whose errors do not shrink, apart from 1, which leaves a pattern alone. */
  private List<Complex> growing() {
    return eigenvalues.stream()
        .filter(z -> z.abs() > 1 - ACCURACY && z.subtract(1).abs() > 100 * ACCURACY)
        .toList();
  }

  public boolean diverges() {
    return !growing().isEmpty();
  }

  /** The reason in words, with a remedy if it does not converge, and no full stop. */
  public String reason() {
    Optional<Complex> runaway = growing().stream().filter(z -> z.getReal() > 1).findFirst();
    if (runaway.isPresent()) {
      return "Its iteration has the eigenvalue %s, above 1: the block excites itself, and no rate mends that. Look at the sign and size of its weights"
          .formatted(show(runaway.get()));
    }
    if (diverges()) {
      // Rates s times as large turn an eigenvalue z into 1 + s (z - 1).
      double most =
          growing().stream()
              .mapToDouble(z -> 2 * (1 - z.getReal()) / Math.pow(z.subtract(1).abs(), 2))
              .min()
              .orElseThrow();
      return "Its iteration has the eigenvalue %s, not below 1 in size, so it overshoots. Lower its rates to under %s times their values"
          .formatted(show(growing().get(0)), number(most));
    }
    Complex largest = eigenvalues.get(0);
    if (largest.abs() > 1 - ACCURACY) {
      return "Its iteration has the eigenvalue 1, so some pattern of activity is not pulled back, as when a neuron is saturated or an integrator gets no feedback";
    }
    if (!atFixedPoint) {
      return "No fixed point was found near its state, where the largest eigenvalue of its iteration is "
          + show(largest);
    }
    return largest.abs() < ACCURACY
        ? "All eigenvalues of its iteration are 0, so it settles at once"
        : "The largest eigenvalue of its iteration is %s, below 1 in size, so it converges: each digit takes %s iterations"
            .formatted(show(largest), number(-1 / Math.log10(largest.abs())));
  }

  private static String show(Complex z) {
    // Close to 1 it is the later digits that matter.
    int digits = 3 + (int) Math.max(0, Math.min(4, -Math.log10(Math.abs(z.abs() - 1)) - 1));
    String real =
        new BigDecimal(z.getReal(), new MathContext(digits)).stripTrailingZeros().toPlainString();
    return Math.abs(z.getImaginary()) < ACCURACY
        ? real
        : real + " +/- " + number(Math.abs(z.getImaginary())) + "i";
  }

  private static String number(double value) {
    return new Expression.Constant(new BigDecimal(value, new MathContext(2)).doubleValue())
        .toString();
  }
}
