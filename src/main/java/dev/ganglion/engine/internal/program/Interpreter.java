package dev.ganglion.engine.internal.program;

import dev.ganglion.engine.internal.program.Statement.Test;
import dev.ganglion.expression.Arithmetic;
import java.util.List;
import java.util.function.LongToIntFunction;

/** Runs a routine by walking it. Applied to a step's number, it returns 0 or a fault. */
public final class Interpreter implements LongToIntFunction {
  @FunctionalInterface
  public interface Observer {
    void see(int block, int iteration);
  }

  private final Routine routine;
  private final Memory memory;
  private final Observer observer;
  private final double[] realLocals;
  private final int[] intLocals;
  private long time;

  public Interpreter(Routine routine, Memory memory) {
    this(routine, memory, (block, iteration) -> {});
  }

  public Interpreter(Routine routine, Memory memory, Observer observer) {
    this.routine = routine;
    this.memory = memory;
    this.observer = observer;
    realLocals = new double[routine.locals()];
    intLocals = new int[routine.locals()];
  }

  @Override
  public int applyAsInt(long step) {
    time = step;
    return run(routine.statements());
  }

  /** What a value without locals is in some step. */
  public static double evaluate(Real value, Memory memory, long step) {
    Interpreter interpreter = new Interpreter(new Routine(List.of(), 0), memory);
    interpreter.time = step;
    return interpreter.value(value);
  }

  private int run(List<Statement> statements) {
    int fault = 0;
    // An iterator would allocate.
    for (int k = 0; fault == 0 && k < statements.size(); k++) {
      fault = run(statements.get(k));
    }
    return fault;
  }

  private int run(Statement statement) {
    int fault = 0;
    if (statement instanceof Statement.Store store) {
      Real.Cell cell = store.target();
      memory.reals[value(cell.array())][value(cell.index())] = value(store.value());
    } else if (statement instanceof Statement.If choice) {
      fault = holds(choice.test()) ? run(choice.body()) : 0;
    } else if (statement instanceof Statement.StoreInt store) {
      memory.ints[store.target().array()][value(store.target().index())] = value(store.value());
    } else if (statement instanceof Statement.Let let) {
      realLocals[let.local().number()] = value(let.value());
    } else if (statement instanceof Statement.LetInt let) {
      intLocals[let.local().number()] = value(let.value());
    } else if (statement instanceof Statement.For loop) {
      int end = value(loop.to());
      for (int k = value(loop.from()); fault == 0 && k < end; k++) {
        intLocals[loop.counter().number()] = k;
        fault = run(loop.body());
      }
    } else if (statement instanceof Statement.While loop) {
      while (fault == 0 && holds(loop.test())) {
        fault = run(loop.body());
      }
    } else if (statement instanceof Statement.Bulk bulk) {
      bulk.run(
          memory.reals[bulk.source()],
          memory.reals[bulk.target()],
          value(bulk.from()),
          value(bulk.to()));
    } else if (statement instanceof Statement.Draws draws) {
      for (int k = 0; k < draws.target().length(); k++) {
        draws.target().set(memory, k, value(draws.draw()));
      }
    } else if (statement instanceof Statement.Shift shift) {
      int[] list = memory.ints[shift.list().array()];
      int start = shift.list().offset();
      System.arraycopy(list, start + value(shift.dropped()), list, start, value(shift.kept()));
    } else if (statement instanceof Statement.Parallel parallel) {
      for (int k = 0; fault == 0 && k < parallel.tasks().size(); k++) {
        fault = run(parallel.tasks().get(k));
      }
    } else if (statement instanceof Statement.Observe observe) {
      observer.see(observe.block(), value(observe.iteration()));
    } else if (statement instanceof Statement.Fail fail) {
      fault = fail.fault();
    }
    return fault;
  }

  private boolean holds(Test test) {
    if (test instanceof Statement.NonZero nonZero) {
      return value(nonZero.value()) != 0;
    }
    if (test instanceof Statement.Below below) {
      return value(below.left()) < value(below.right());
    }
    if (test instanceof Statement.Same same) {
      return value(same.left()) == value(same.right());
    }
    Statement.Both both = (Statement.Both) test;
    return holds(both.first()) && holds(both.second());
  }

  private double value(Real real) {
    if (real instanceof Real.Cell cell) {
      return memory.reals[value(cell.array())][value(cell.index())];
    }
    if (real instanceof Real.Constant constant) {
      return constant.value();
    }
    if (real instanceof Real.Apply apply) {
      List<Real> operands = apply.operands();
      double a = value(operands.get(0));
      double b = operands.size() > 1 ? value(operands.get(1)) : 0;
      double c = operands.size() > 2 ? value(operands.get(2)) : 0;
      return apply.operator().apply(a, b, c, memory.streams, apply.stream());
    }
    if (real instanceof Real.Local local) {
      return realLocals[local.number()];
    }
    if (real instanceof Real.Widened widened) {
      return value(widened.value());
    }
    if (real instanceof Real.FiniteCheck range) {
      double[] values = memory.reals[range.array()];
      return Arithmetic.poison(values, value(range.from()), value(range.to()));
    }
    return (double) time;
  }

  private int value(Int integer) {
    if (integer instanceof Int.Constant constant) {
      return constant.value();
    }
    if (integer instanceof Int.Local local) {
      return intLocals[local.number()];
    }
    if (integer instanceof Int.Cell cell) {
      return memory.ints[cell.array()][value(cell.index())];
    }
    if (integer instanceof Int.Apply apply) {
      return apply.operation().apply(value(apply.left()), value(apply.right()));
    }
    if (integer instanceof Int.InSlice neuron) {
      return neuron.slice().from() + value(neuron.place());
    }
    if (integer instanceof Int.FirstMarked search) {
      return Arithmetic.firstMarked(
          memory.reals[search.array()], value(search.from()), value(search.to()));
    }
    return (int) time;
  }
}
