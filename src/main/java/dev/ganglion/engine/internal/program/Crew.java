package dev.ganglion.engine.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that share the tasks of one simulation's steps.
 *
 * <p>A task lasts microseconds, too short for a queue with locks, so a helper spins while it waits.
 * It sleeps when steps stop coming, and then ends, so a simulation needs no closing. The calling
 * thread takes back any task that a helper has not begun, so a busy machine does not stall it.
 */
public final class Crew {
  /** Numbered pieces of work. Each returns 0, or a fault. */
  @FunctionalInterface
  public interface Tasks {
    int run(int task);
  }

  private static final long SPIN_NANOSECONDS = 200_000;
  private static final long SLEEP_NANOSECONDS = 1_000_000_000;
  private static final int SPINS_BEFORE_YIELDING = 2000;

  // A helper's slot holds one of these, or 1 + the number of the task that it is offered.
  private static final int IDLE = 0;
  private static final int BUSY = -1;

  /** The slot lies in the middle of its array, alone on its cache line. */
  private static final int SLOT = 32;

  private final Helper[] helpers;

  Crew(int threads) {
    helpers = new Helper[threads - 1];
    Arrays.setAll(helpers, k -> new Helper());
  }

  int size() {
    return helpers.length + 1;
  }

  /** Runs so many tasks from the first, and returns the earliest one's fault, or 0. */
  public int share(Tasks tasks, int first, int count) {
    for (int k = 1; k < count; k++) {
      helpers[k - 1].offer(tasks, first + k);
    }
    int fault = tasks.run(first);
    for (int k = 1; k < count; k++) {
      int other = helpers[k - 1].finish(tasks, first + k);
      fault = fault == 0 ? other : fault;
    }
    return fault;
  }

  private static final class Helper implements Runnable {
    private final AtomicIntegerArray slot = new AtomicIntegerArray(2 * SLOT);
    private final List<Tasks> kinds = new ArrayList<>();
    private volatile boolean asleep = true;
    private volatile @Nullable Throwable failure;
    private @Nullable Thread thread;

    void offer(Tasks tasks, int task) {
      // The slot is a single cache line, so it also says which of the known kinds of task this is.
      if (!kinds.contains(tasks)) {
        kinds.add(tasks);
      }
      slot.setPlain(SLOT + 1, kinds.indexOf(tasks));
      slot.setRelease(SLOT, task + 1);
      if (asleep) {
        if (thread == null || !thread.isAlive()) {
          thread = new Thread(this, "ganglion helper");
          thread.setDaemon(true);
          thread.start();
        }
        LockSupport.unpark(thread);
      }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Yielding only helps a helper that has lost its core.
    int finish(Tasks tasks, int task) {
      if (slot.get(SLOT) == task + 1 && slot.compareAndSet(SLOT, task + 1, IDLE)) {
        return tasks.run(task);
      }
      for (int spins = 0; slot.get(SLOT) == BUSY; spins++) {
        if (spins < SPINS_BEFORE_YIELDING) {
          Thread.onSpinWait();
        } else {
          Thread.yield();
        }
      }
      if (failure != null) {
        throw new IllegalStateException("a helper thread failed", failure);
      }
      return slot.getPlain(SLOT + 1);
    }

    @Override
    public void run() {
      asleep = false;
      for (long since = System.nanoTime(); ; ) {
        int offered = slot.get(SLOT);
        if (offered > IDLE && slot.compareAndSet(SLOT, offered, BUSY)) {
          work(offered - 1);
          since = System.nanoTime();
        } else if (System.nanoTime() - since > SPIN_NANOSECONDS) {
          asleep = true;
          since = System.nanoTime();
          LockSupport.parkNanos(SLEEP_NANOSECONDS);
          if (System.nanoTime() - since >= SLEEP_NANOSECONDS) {
            return;
          }
          asleep = false;
          since = System.nanoTime();
        }
      }
    }

    private void work(int task) {
      try {
        slot.setPlain(SLOT + 1, kinds.get(slot.getPlain(SLOT + 1)).run(task));
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      slot.setRelease(SLOT, IDLE);
    }
  }
}
