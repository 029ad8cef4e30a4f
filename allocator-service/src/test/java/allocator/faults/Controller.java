package allocator.faults;

import allocator.dispatch.event.After;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;

/**
 * A dispatcher beside the simulated fleet, whose tasks have payloads, pins, readings, followers and
 * edits. It gives some of the workers breaks and batteries, and lengthens their shifts.
 */
final class Controller {
  static final String PREFIX = "controlled-";

  final boolean campaign;
  private final Random random;
  private final Map<String, String> latestWorker = new HashMap<>();
  private final Queue<ZoneInput> edits =
      new PriorityQueue<>(Comparator.comparingLong(edit -> edit.input().time()));
  private int tasks;
  boolean reports;

  /** Only with {@code campaign} does the load use what release 2 cannot read. */
  Controller(long seed, boolean campaign) {
    this.campaign = campaign;
    random = new Random(seed);
  }

  /**
   * Returns the fleet's event as it is sent. Of the longer shifts, one in six has a break, a
   * battery, or both.
   */
  synchronized ZoneInput equip(ZoneInput event) {
    if (!campaign
        || !(event.input() instanceof Input.WorkerOnline online)
        || online.spec().onlineSeconds() < 30) {
      return event;
    }
    ShiftSpec spec = online.spec();
    int kind = random.nextInt(18);
    long third = 1000L * spec.onlineSeconds() / 3;
    long end = spec.until(online.time());
    if (kind == 0 || kind == 1) {
      spec = spec.withBreaks(List.of(new Break(3, end - 2 * third, end - third)));
    }
    if (kind == 1 || kind == 2) {
      spec = spec.withEnduranceSeconds(20).withRechargeSeconds(2);
    }
    if (spec.statesStops() && random.nextBoolean()) {
      // It comes before the break's window has closed, and moves the end of the shift.
      long time = end - 2 * third + 2_000;
      int seconds = spec.startsAt() == null ? (int) ((end - time) / 1000) : spec.onlineSeconds();
      edits.add(
          new ZoneInput(
              event.zone(), new Input.WorkerOnline(time, spec.withOnlineSeconds(seconds + 10))));
    }
    return new ZoneInput(event.zone(), new Input.WorkerOnline(online.time(), spec));
  }

  /** For a service that takes no task as done until it is reported. */
  Controller reporting(boolean wanted) {
    reports = wanted;
    return this;
  }

  /** Takes a decision about one of its own tasks. */
  synchronized void hear(Output decision) {
    if (reports && decision instanceof Output.TaskAssigned it) {
      edits.add(
          new ZoneInput(
              it.stamp().zone(),
              new Input.TaskCompleted(
                  it.slot().end(), it.slot().workerId(), it.taskId(), it.task().revision(), null)));
    } else if (decision instanceof Output.AssignmentRevoked it) {
      edits.removeIf(
          edit ->
              edit.input() instanceof Input.TaskCompleted done
                  && done.taskId().equals(it.taskId())
                  && done.workerId().equals(it.workerId()));
    }
  }

  /** Returns what it sends on seeing these events. */
  synchronized List<ZoneInput> act(List<ZoneInput> seen, long now) {
    List<ZoneInput> sent = new ArrayList<>();
    for (ZoneInput event : seen) {
      if (event.input() instanceof Input.WorkerOnline) {
        latestWorker.put(event.zone(), event.input().key());
      } else if (event.input() instanceof Input.WorkerOffline offline) {
        edits.removeIf(edit -> edit.input().key().equals(offline.key()));
      } else if (event.input() instanceof Input.TaskPublished && random.nextInt(10) == 0) {
        ZoneInput task = publish(event.zone(), now);
        if (campaign && random.nextInt(3) == 0) {
          sent.add(followerOf(task, now));
        }
        sent.add(task);
      }
    }
    while (!edits.isEmpty() && edits.peek().input().time() <= now) {
      sent.add(edits.remove());
    }
    return sent;
  }

  private ZoneInput followerOf(ZoneInput first, long now) {
    TaskSpec task =
        TaskSpec.of(Task.of(PREFIX + tasks++, 2))
            .withDeadline(now + 30_000)
            .withAfter(new After(first.input().key(), 1));
    return new ZoneInput(first.zone(), new Input.TaskPublished(now, task));
  }

  private ZoneInput publish(String zone, long now) {
    TaskSpec task =
        TaskSpec.of(Task.of(PREFIX + tasks++, 3))
            .withDeadline(now + 30_000)
            .withReadings(1 + random.nextInt(2))
            .withPayload("{\"n\":" + tasks + "}");
    if (random.nextBoolean()) {
      String pin = task.readings() == 1 ? latestWorker.get(zone) : null;
      edits.add(
          new ZoneInput(
              zone,
              new Input.TaskPublished(
                  now + 700, task.withRevision(1).withPriority(9).withAssignTo(pin))));
    }
    return new ZoneInput(zone, new Input.TaskPublished(now, task));
  }
}
