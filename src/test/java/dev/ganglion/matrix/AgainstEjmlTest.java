package dev.ganglion.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.matrix.internal.Term;
import dev.ganglion.matrix.internal.Workspace;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;

/** Formulas give what EJML gives when it is called directly. */
class AgainstEjmlTest {
  /** A formula, and its value by EJML. */
  private record Tree(String text, DMatrixRMaj value) {}

  @Property(tries = 300, seed = "1")
  void nestedFormulas(
      @ForAll @IntRange(min = 1, max = 6) int rows,
      @ForAll @IntRange(min = 1, max = 6) int columns,
      @ForAll long seed) {
    Workspace workspace = new Workspace();
    Tree tree = tree(rows, columns, 4, new Random(seed), workspace);
    check(workspace, tree.text(), tree.value());
  }

  private static Tree tree(int rows, int columns, int depth, Random random, Workspace workspace) {
    if (depth == 0) {
      return leaf(RandomMatrices_DDRM.rectangle(rows, columns, -1, 1, random), random, workspace);
    }
    int inner = 1 + random.nextInt(5);
    int kind = random.nextInt(7);
    Tree a =
        tree(
            kind == 4 ? columns : rows,
            kind == 4 ? rows : kind == 3 ? inner : columns,
            depth - 1,
            random,
            workspace);
    Tree b =
        kind > 4
            ? leaf(positive(kind == 5 ? rows : columns, random), random, workspace)
            : tree(kind == 3 ? inner : rows, columns, depth - 1, random, workspace);
    DMatrixRMaj out = new DMatrixRMaj(rows, columns);
    switch (kind) {
      case 0 -> CommonOps_DDRM.add(a.value(), b.value(), out);
      case 1 -> CommonOps_DDRM.add(a.value(), -2, b.value(), out);
      case 2 -> CommonOps_DDRM.elementMult(a.value(), b.value(), out);
      case 3 -> CommonOps_DDRM.mult(a.value(), b.value(), out);
      case 4 -> CommonOps_DDRM.transpose(a.value(), out);
      case 5 -> CommonOps_DDRM.solve(b.value(), a.value(), out);
      default -> CommonOps_DDRM.mult(a.value(), inverse(b.value()), out);
    }
    String[] forms = {
      "(%s + %s)",
      "(%s - 2 * %s)",
      "(%s .* %s)",
      "(%s * %s)",
      "%s'",
      "solve(%2$s, %1$s)",
      "(%s / %s)"
    };
    return new Tree(forms[kind].formatted(a.text(), b.text()), out);
  }

  /** Constants are computed when they are compiled and variables later, so both take part. */
  private static Tree leaf(DMatrixRMaj value, Random random, Workspace workspace) {
    String name = "m" + Long.toHexString(random.nextLong());
    boolean constant = random.nextBoolean();
    workspace.declare(
        name,
        () ->
            constant
                ? Term.constant(value)
                : Term.variable(value.numRows, value.numCols, m -> m.setTo(value)));
    return new Tree(name, value);
  }

  @Property(tries = 200, seed = "2")
  void functions(
      @ForAll @IntRange(min = 2, max = 7) int n,
      @ForAll @IntRange(min = 2, max = 7) int k,
      @ForAll long seed) {
    Random random = new Random(seed);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangle(n, k, 0.1, 2, random);
    DMatrixRMaj c = positive(n, random);
    Workspace workspace = new Workspace();
    Map.of("A", a, "C", c)
        .forEach(
            (name, m) ->
                workspace.declare(
                    name, () -> Term.variable(m.numRows, m.numCols, v -> v.setTo(m))));
    DMatrixRMaj pseudo = new DMatrixRMaj(k, n);
    CommonOps_DDRM.pinv(a, pseudo);
    check(workspace, "solve(A, C)", CommonOps_DDRM.mult(pseudo, c, null));
    check(workspace, "projector(A)", CommonOps_DDRM.mult(a, pseudo, null));
    check(workspace, "inv(C)", inverse(c));
    check(workspace, "C^-0.5 * inv(sqrtm(C))", inverse(c));
    check(workspace, "C^3 * C^-2", c);
    check(workspace, "sum(A)", CommonOps_DDRM.sumCols(a, null));
    check(workspace, "mean(A, 2) * size(A, 2)", CommonOps_DDRM.sumRows(a, null));
    check(workspace, "max(A, [], 2)", CommonOps_DDRM.maxRows(a, null));
    check(workspace, "log(A)", CommonOps_DDRM.elementLog(a, null));
    check(workspace, "A .^ A", CommonOps_DDRM.elementPower(a, a, null));
    check(
        workspace,
        "A ./ exp(A)",
        CommonOps_DDRM.elementDiv(a, CommonOps_DDRM.elementExp(a, null), null));
    check(workspace, "A(2:end, :)", CommonOps_DDRM.extract(a, 1, n, 0, k));
    check(workspace, "A[:, 1:]", CommonOps_DDRM.extract(a, 0, n, 1, k));
    check(workspace, "[C A]", CommonOps_DDRM.concatColumnsMulti(c, a));
    check(
        workspace,
        "[norm(A); det(C); trace(C); max(svd(A))]",
        new DMatrixRMaj(
            new double[] {
              NormOps_DDRM.normF(a),
              CommonOps_DDRM.det(c),
              CommonOps_DDRM.trace(c),
              NormOps_DDRM.normP2(a)
            }));
    // The singular vectors of a positive matrix are its eigenvectors.
    DMatrixRMaj u = new DMatrixRMaj(n, n);
    SingularOps_DDRM.svd(c, u, new DGrowArray(), null);
    DMatrixRMaj top = CommonOps_DDRM.extract(u, 0, n, 0, n - 1);
    check(workspace, "eigenvalues(C)", new DMatrixRMaj(SingularOps_DDRM.singularValues(c)));
    check(
        workspace,
        "projector(eigenvectors(C, length(C) - 1))",
        CommonOps_DDRM.multTransB(top, top, null));
  }

  private static DMatrixRMaj positive(int n, Random random) {
    DMatrixRMaj root = RandomMatrices_DDRM.rectangle(n, n, -1, 1, random);
    return CommonOps_DDRM.add(
        CommonOps_DDRM.multTransB(root, root, null), CommonOps_DDRM.identity(n), null);
  }

  private static DMatrixRMaj inverse(DMatrixRMaj a) {
    DMatrixRMaj inverse = a.createLike();
    CommonOps_DDRM.invert(a, inverse);
    return inverse;
  }

  /** Twice, since a term uses its matrices again. */
  private static void check(Workspace workspace, String formula, DMatrixRMaj expected) {
    Term term = workspace.formula(formula);
    term.evaluate();
    assertThat(term.size()).as(formula).isEqualTo(expected.numRows + "x" + expected.numCols);
    assertThat(term.evaluate().data)
        .as(formula)
        .containsExactly(expected.data, within(1e-9 * (1 + NormOps_DDRM.normF(expected))));
  }
}
