package dev.ganglion.engine.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * The threads that share the tasks of one simulation's steps.
 *
 * <p>A task lasts microseconds, too short for a queue with locks, so a helper spins while it waits.
 * It ends when tasks stop coming, so a simulation needs no closing. It never sleeps: Linux gives a
 * new thread an idle core, but may wake an old one on the caller's. The calling thread takes back
 * any task that a helper has not begun, so a busy machine does not stall it.
 */
public final class Crew {
  /** Numbered pieces of work. Each returns 0, or a fault. */
  @FunctionalInterface
  public interface Tasks {
    int run(int task);
  }

  private static final long SPIN_NANOSECONDS = 1_000_000;
  private static final int SPINS_BEFORE_YIELDING = 2000;

  /** A waiting helper looks at the clock once in so many spins. */
  private static final int SPINS_A_LOOK = 4096;

  // A helper's slot holds one of these, or 1 + the number of the task that it is offered.
  private static final int IDLE = 0;
  private static final int BUSY = -1;

  /** The slot lies in the middle of its array, alone on its cache line. */
  private static final int SLOT = 32;

  private final Helper[] helpers;
  private final @Nullable Sharing sharing;
  private boolean shared;

  /** Unless it always shares, it does so while that is faster. */
  Crew(int threads, boolean alwaysShares) {
    sharing = threads == 1 || alwaysShares ? null : new Sharing(System::nanoTime);
    shared = alwaysShares;
    helpers = new Helper[threads - 1];
    Arrays.setAll(helpers, k -> new Helper());
  }

  int size() {
    return helpers.length + 1;
  }

  public void beginStep() {
    if (sharing != null) {
      shared = sharing.beginStep();
    }
  }

  /** Whether other threads take part in this step. */
  boolean isSharing() {
    return shared;
  }

  /** Runs so many tasks from the first, and returns the earliest one's fault, or 0. */
  public int share(Tasks tasks, int first, int count) {

    for (int k = 1; shared && k < count; k++) {
      helpers[k - 1].offer(tasks, first + k);
    }
    int fault = tasks.run(first);
    for (int k = 1; k < count; k++) {
      int other = shared ? helpers[k - 1].finish(tasks, first + k) : tasks.run(first + k);
      fault = fault == 0 ? other : fault;
    }
    return fault;
  }

  private static final class Helper implements Runnable {
    private final AtomicIntegerArray slot = new AtomicIntegerArray(2 * SLOT);
    private final List<Tasks> kinds = new ArrayList<>();
    private volatile boolean running;
    private volatile @Nullable Throwable failure;

    void offer(Tasks tasks, int task) {
      // The slot is a single cache line, so it also says which of the known kinds of task this is.
      if (!kinds.contains(tasks)) {
        kinds.add(tasks);
      }
      slot.setPlain(SLOT + 1, kinds.indexOf(tasks));
      slot.setRelease(SLOT, task + 1);
      if (!running) {
        running = true;
        Thread thread = new Thread(this, "ganglion helper");
        thread.setDaemon(true);
        thread.start();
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
      long idleSince = 0;
      for (int spins = 1; ; spins++) {
        int offered = slot.get(SLOT);
        if (offered > IDLE && slot.compareAndSet(SLOT, offered, BUSY)) {
          work(offered - 1);
          spins = 0;
        } else if (spins == SPINS_A_LOOK) {
          idleSince = System.nanoTime();
        } else if (spins % SPINS_A_LOOK == 0 && System.nanoTime() - idleSince > SPIN_NANOSECONDS) {
          running = false;
          return;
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
