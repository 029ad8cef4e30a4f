package allocator.files.text;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.StartElement;
import javax.xml.stream.events.XMLEvent;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.output.CloseShieldOutputStream;

/**
 * A copy of a workbook without the cells that its reader gets wrong. An ISO date, which it refuses,
 * becomes text. A formula's empty text, which it takes for no stored value, becomes a space.
 */
final class MendedWorkbook {
  private static final QName TYPE = new QName("t");

  private MendedWorkbook() {}

  static void write(File book, Path copy) throws IOException, XMLStreamException {
    try (ZipFile zip = ZipFile.builder().setFile(book).get();
        ZipOutputStream out =
            new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream in = zip.getInputStream(part);
            OutputStream entry = new BufferedOutputStream(CloseShieldOutputStream.wrap(out))) {
          if (Workbooks.isSheet(part)) {
            mend(in, entry);
          } else {
            in.transferTo(entry);
          }
        }
      }
    }
  }

  private static void mend(InputStream in, OutputStream out) throws XMLStreamException {
    XMLInputFactory inputs = XMLInputFactory.newDefaultFactory();
    inputs.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLEventReader reader = inputs.createXMLEventReader(in);
    XMLEventWriter writer = XMLOutputFactory.newDefaultFactory().createXMLEventWriter(out, "UTF-8");
    XMLEventFactory events = XMLEventFactory.newDefaultFactory();
    boolean inText = false;
    while (reader.hasNext()) {
      XMLEvent event = reader.nextEvent();
      if (opens(event, "c")) {
        StartElement cell = event.asStartElement();
        Attribute type = cell.getAttributeByName(TYPE);
        inText = type != null && type.getValue().equals("str");
        writer.add(type != null && type.getValue().equals("d") ? asText(cell, events) : cell);
      } else if (!event.isStartDocument()) {
        writer.add(event);
        if (inText && opens(event, "v") && reader.peek().isEndElement()) {
          writer.add(events.createCharacters(" "));
        }
      }
    }
    writer.flush();
  }

  private static boolean opens(XMLEvent event, String name) {
    return event.isStartElement() && event.asStartElement().getName().getLocalPart().equals(name);
  }

  private static StartElement asText(StartElement cell, XMLEventFactory events) {
    List<Attribute> attributes = new ArrayList<>();
    cell.getAttributes().forEachRemaining(attributes::add);
    attributes.replaceAll(
        each -> each.getName().equals(TYPE) ? events.createAttribute(TYPE, "str") : each);
    return events.createStartElement(cell.getName(), attributes.iterator(), cell.getNamespaces());
  }
}
