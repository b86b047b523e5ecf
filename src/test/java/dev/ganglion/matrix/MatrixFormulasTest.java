package dev.ganglion.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.InputException;
import dev.ganglion.matrix.internal.Workspace;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixFormulasTest {
  private static Workspace workspace() {
    Workspace workspace = new Workspace();
    workspace.assignments("x = [3; -1; 2]; A = [1 2 3; 4 5 6]; S = [2 1; 1 2]; k = 1").run();
    workspace.startClock();
    return workspace;
  }

  private static void assertSame(DMatrixRMaj actual, String expected) {
    DMatrixRMaj wanted = new Workspace().formula(expected).evaluate();
    assertThat(List.of(actual.numRows, actual.numCols))
        .containsExactly(wanted.numRows, wanted.numCols);
    assertThat(actual.data).containsExactly(wanted.data, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          -2^2 + 2^-1 => -3.5
          1./x' * x => 3
          x.^2' => [9 1 4]
          circshift([1 2 3], 1) => [3 1 2]
          circshift([1 2; 3 4; 5 6], -1) => [3 4; 5 6; 1 2]
          x'*x - 2.*k => 12
          [k -k, k - k, k (2)] => [1, -1, 0, 1, 2]
          [A; x'] => [1 2 3; 4 5 6; 3 -1 2]
          x - x' => [0 4 1; -4 0 -3; -1 3 0]
          A ./ sum(A, 2) => [1/6 2/6 3/6; 4/15 5/15 6/15]
          -1 % 5 + mod(7, -5) => 1
          x > 0 & ~(x == 3) => [0; 0; 1]
          if(x < 0, 0, clip(x, 0, 2.5)) => [2.5; 0; 2]
          [x(1) x[0] x(end) x[k] x(k)] => [3 3 2 -1 3]
          [x(2:end) x[1:] x[:2] x(end:-2:1)] => [-1 -1 3 2; 2 2 -1 3]
          [A(2, :); A[1]; A[0, :]] => [4 5 6; 4 5 6; 1 2 3]
          [A(:, 3) A[:, k]] => [3 2; 6 5]
          [A[1][2] A(2, 3) A(3) A(end, end - 1)] => [6 6 2 5]
          A(:)' => [1 4 2 5 3 6]
          x([3 1]) => [2; 3]
          x[argmax(x)] + argmin(x) => 4
          reshape(A, 3, 2) => [1 5; 4 3; 2 6]
          [sum(A); mean(A); max(A); prod(A)] => [5 7 9; 2.5 3.5 4.5; 4 5 6; 4 10 18]
          [min(A, [], 2) max(A(:, 1), 2, 3)] => [1 3; 4 4]
          [median(x) median(A(:)) var(x) std([1 3])] => [2 3.5 13/3 sqrt(2)]
          [sort(x) cumsum(x)] => [-1 3; 2 2; 3 4]
          [all(x) all(x > 0) any(x < 0) any(x > 3)] => [1 0 1 0]
          [norm(x, 1) norm(x, Inf) norm(S) dot(x, x')] => [6 3 sqrt(10) 14]
          [softmax([0 log(3)]) softmax([1 2 2], 0) softmax([0 1e4])] => [0.25 0.75 0 1 0 0 1]
          [tril(S) triu(S, 1) diag(diag(S))] => [2 0 0 1 2 0; 1 2 0 0 0 2]
          [size(A) numel(A) length(A) size(ones(size(A')), 1)] => [2 3 6 3 3]
          [0:0.1:0.3 linspace(0, 1, 3)] => [0 0.1 0.2 0.3 0 0.5 1]
          S^-0.5 * S * S^-0.5 + S^0 => [2 0; 0 2]
          expm([0 -pi/2; pi/2 0] * 9) => [0 -1; 1 0]
          [eigenvalues(S) eigenvectors(S, 1)] => [3 sqrt(0.5); 1 sqrt(0.5)]
          eigenvectors([1 1; 0 2]) => [sqrt(0.5) 1; sqrt(0.5) 0]
          eigenvectors(zeros(2))' * eigenvectors(zeros(2)) => [1 0; 0 1]
          spectralRadius([0 -2; 2 0]) => 2
          [projector([1 2; 1 2]) projector(zeros(2, 1))] => [0.5 0.5 0 0; 0.5 0.5 0 0]
          omega([1, exp(1) + 1, 50 + log(50)]) => [1 exp(1) 50]
          [(0 and 0/0) (1 or 0/0) if(1, 2, 0/0)] => [0 1 2]
          """)
  void computesAsMatlabDoes(String formula, String expected) {
    assertSame(workspace().formula(formula).evaluate(), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          y = A * A => column 7: cannot multiply 2x3 by 2x3
          y = A + x => column 7: the sizes 2x3 and 3x1 do not match for +
          y = 1 / x => ./ divides entry by entry
          y = x^2 => .^ works entry by entry
          y = solve(S, x) => cannot solve 2x2 for a right side of 3x1
          y = [A x] => cannot put 2x3 beside 3x1
          x = A => x is 3x1, but the value is 2x3
          x(1:2) = x => this part is 2x1, but the value is 3x1
          y = x(0) => there is no entry 0 in a matrix of 3x1
          y = A[2, 0] => there is no row 2
          y = x(x > 0) => a condition is no index
          trace = x; y = trace(1) => "trace" is also a function
          y = zeros(k, 1) => a size must be fixed
          y = eye(1e4) => past the limit of 10,000,000 entries
          y = past(ones(1e6, 1), 5, 1e6) => more than the limit of 50,000,000
          y = inv(A) => inv needs a square matrix, not 2x3
          y = eig(S) => write eigenvalues(A)
          y = softmx(x) => did you mean "softmax"
          y = norm(A, 'fro') => norm(A) is the Frobenius norm
          y = y + 1 => give it one under "start"
          y = randn(3, 1) => may draw random numbers
          y = average(x, 100) => says which steps count
          y = 0 < k < 2 => comparisons do not chain
          y = 2 (k + 1) => expected an operator
          t = 1 => cannot be assigned
          A * x => expected "="
          """)
  void saysWhatIsWrong(String line, String message) {
    assertThatThrownBy(() -> workspace().assignments(line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "inv(ones(2))",
        "max([0/0 1])",
        "norm([0/0 0])",
        "0/0 < 1",
        "argmax([1 0/0])",
        "any([1 0/0])",
        "eigenvalues(diag([1 0/0]))",
        "softmax([0/0 1], 0)",
        "median([1 2 0/0])",
        "(S - 3)^0.5",
        "(0/0)^0",
        "eigenvalues(triu(S, 1) - tril(S, -1))",
        "average(k, k > 1)"
      })
  void whatHasNoValueIsNaN(String formula) {
    assertThat(workspace().formula(formula).evaluate().get(0)).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          y = [average(t) total(t) highest(-t) lowest(-t)] => [2 10 0 -4]
          y = average([t; t], [t; t] >= [0; 3]) => [2; 3.5]
          y = last(t^2, t == 2) + smooth(t == 4, 0.25) => 4.25
          y = covariance([t; 1e9 - 2 * t]) => [2 -4; -4 8]
          y = covariance(t, [t; -t], t > 2) => [0.25 -0.25]
          y = [past(t + 1, 3, 2); delay(t, 0); delay(delay(t), 2)] => [4; 2; 0; 4; 1]
          y = past([t; -t], 2) => [3; -3; 2; -2]
          k = delay(k) + 1; y = k => 5
          y = total(average(t), t == 4) => 2
          A[t % 2][0] += 1; A(:, 3) = [t 0]; x(end:-1:1) = x; y = [A; x'] => [4 2 4; 6 5 0; 2 -1 3]
          """)
  void followsFiveSteps(String lines, String expected) {
    Workspace workspace = workspace();
    Runnable step = workspace.assignments(lines);
    for (int t = 0; t < 5; t++) {
      workspace.beginStep(t);
      step.run();
      workspace.endStep();
    }
    assertSame(workspace.read("y").evaluate(), expected);
  }

  /** A stored circuit with a random matrix must keep its weights in every release. */
  @Test
  void randomNumbersNeverChange() {
    Workspace workspace = new Workspace();
    workspace.seed(1);
    assertThat(workspace.formula("[rand sum(randn(1000, 1))]").evaluate().data)
        .containsExactly(0.36818951565166946, 0.5738776038383026);
    assertThat(workspace.formula("randi(3, 200, 1)").evaluate().data).containsOnly(1, 2, 3);
  }

  @Test
  void refusesEndlessFormulas() {
    for (String text :
        List.of("(".repeat(99) + "1", "-".repeat(99) + "1", "1+".repeat(999) + "1")) {
      assertThatThrownBy(() -> new Workspace().formula(text)).hasMessageContaining("the limit of");
    }
  }

  @Test
  void mutatedLinesGiveAResultOrOurOwnError() {
    List<String> lines =
        List.of(
            "y = solve(S, A * x) ./ max(A, [], 2)' .^ 2 - S \\ A(:, end) / 3",
            "A[k, 1:] += average(x(1:2:end), t > 1 and not k)' * inv(S)^-0.5",
            "y = [past(x, 2, 3); softmax(diag(covariance(x, x)), 0); -eigenvalues(S)](2)",
            "y = norm(projector(A') - projector(eigenvectors(A' * A, 2))); k = det(expm(S))",
            "y = reshape(kron(S, eye(2, 1)), 2, 4)[1][0:3] * sort(linspace(0, 1, 3))' % svd(A)",
            "x(argmax(x) + 1) = if(any(x), sum(pinv(tril(A, 1))(:)), delay(smooth(k, 0.5), 2))");
    List<String> words =
        lines.stream().flatMap(l -> List.of(l.split("\\b|(?<=\\W)")).stream()).toList();
    List<String> odd =
        List.of("1e308", "0/0", "Inf", "-1", "0", "[]", "\0", "é", "\uD83D", "3e9", "'");
    Random random = new Random(1);
    int results = 0;
    for (int trial = 0; trial < 10_000; trial++) {
      String[] parts = lines.get(trial % lines.size()).split("\\b|(?<=\\W)");
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        List<String> from = List.of(words, words, odd, List.of("")).get(random.nextInt(4));
        parts[random.nextInt(parts.length)] = from.get(random.nextInt(from.size()));
      }
      String line = String.join("", parts);
      try {
        Workspace workspace = workspace();
        Runnable step = workspace.assignments(line);
        for (int t = 0; t < 2; t++) {
          workspace.beginStep(t);
          step.run();
          workspace.endStep();
        }
        results++;
      } catch (InputException ours) {
        assertThat(ours.getMessage()).as(line).matches("(?s)(column \\d+: |there is no ).+");
      } catch (RuntimeException other) {
        throw new AssertionError(line, other);
      }
    }
    assertThat(results).isBetween(300, 9000);
  }
}
