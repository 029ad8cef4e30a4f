package allocator.files;

import allocator.avro.RoutedInput;
import allocator.dispatch.event.ZoneInput;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.PlainCodec;
import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;

/** Sorts events by time in bounded memory, with ties in the order in which they came. */
public final class EventSorter implements AutoCloseable {
  private final Sorter sorter;
  private final PlainCodec<RoutedInput> codec = new PlainCodec<>(RoutedInput.class);

  public EventSorter() {
    this(Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 8));
  }

  EventSorter(long mostBytes) {
    sorter = new Sorter(mostBytes);
  }

  /** Takes an event, and where it stands in its file. */
  public void add(ZoneInput event, long position) {
    RoutedInput routed = FrozenUnions.toRouted(event);
    routed.setTopic("");
    routed.setValue(ByteBuffer.allocate(0));
    sorter.add(new Sorter.Item("", event.input().time(), position, codec.write(routed)));
  }

  /** Gives each event with its position. */
  public void forEach(ObjLongConsumer<ZoneInput> handler) {
    PlainCodec<RoutedInput> reading = new PlainCodec<>(RoutedInput.class);
    sorter.forEach(
        item -> {
          RoutedInput routed = reading.read(item.bytes());
          handler.accept(
              new ZoneInput(routed.getZone(), FrozenUnions.fromRouted(routed)), item.tag());
        });
  }

  @Override
  public void close() {
    sorter.close();
  }
}
