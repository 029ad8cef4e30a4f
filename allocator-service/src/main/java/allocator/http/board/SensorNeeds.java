package allocator.http.board;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The sensors that a zone's tasks need or its workers have, the most needed first. */
public final class SensorNeeds {
  private static final int MOST_SENSORS = 200;

  private SensorNeeds() {}

  public static ArrayNode of(List<TaskEntry> liveTasks, List<WorkerEntry> workers) {
    Map<String, Integer> needs = new TreeMap<>();
    liveTasks.stream()
        .filter(task -> task.visit() == null)
        .flatMap(task -> task.spec().sensors().stream())
        .forEach(name -> needs.merge(name, 1, Integer::sum));
    workers.stream()
        .filter(worker -> worker.shift() != null)
        .flatMap(worker -> worker.lastShift().spec().sensors().stream())
        .forEach(name -> needs.putIfAbsent(name, 0));
    ArrayNode sensors = JsonNodeFactory.instance.arrayNode();
    needs.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .limit(MOST_SENSORS)
        .forEach(
            each -> sensors.addObject().put("name", each.getKey()).put("tasks", each.getValue()));
    return sensors;
  }
}
