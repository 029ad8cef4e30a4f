package allocator.roads;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import allocator.files.text.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.lang3.math.NumberUtils;

/** An OpenStreetMap XML file, plain or packed with gzip or bzip2. */
record XmlFile(Path path, boolean gzip, boolean bzip2) implements MapFile {
  /** Plain XML is about this many times the size of the same map as PBF. */
  private static final int BULK = 20;

  private static final String NO_MAP =
      "this is not an OpenStreetMap PBF or XML file; download the .osm.pbf or .osm form, or convert"
          + " it with 'osmium cat'";

  static XmlFile of(Path path, byte[] start) {
    return new XmlFile(
        path,
        GzipCompressorInputStream.matches(start, start.length),
        BZip2CompressorInputStream.matches(start, start.length));
  }

  @Override
  public long packedMegabytes() {
    return megabytes() / (gzip || bzip2 ? 2 : BULK) + 1;
  }

  @Override
  public Path tidied(Path folder) throws IOException {
    Path copy = folder.resolve("tidied.osm");
    try (Writer out = Files.newBufferedWriter(copy)) {
      out.write("<osm version=\"0.6\">\n");
      for (String kind : List.of("node", "way", "relation")) {
        try (InputStream in = open()) {
          copyAll(kind, atRoot(in), out);
        } catch (XMLStreamException e) {
          throw refusal(
              "the XML is cut off or damaged"
                  + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber())
                  + "; export or download it again");
        }
      }
      out.write("</osm>\n");
    }
    return copy;
  }

  private InputStream open() {
    try {
      InputStream in = new BufferedInputStream(Files.newInputStream(path));
      try {
        if (gzip) {
          return GzipCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .get();
        }
        return bzip2 ? new BZip2CompressorInputStream(in, true) : in;
      } catch (IOException e) {
        in.close();
        throw refusal("the file cannot be unpacked; download it again");
      }
    } catch (IOException e) {
      throw BadInputException.of(path.toString(), e);
    }
  }

  private XMLStreamReader atRoot(InputStream in) {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      if (nextChild(xml) && xml.getLocalName().equals("osm")) {
        return xml;
      }
    } catch (XMLStreamException e) {
      throw refusal(NO_MAP);
    }
    throw refusal(NO_MAP);
  }

  private void copyAll(String kind, XMLStreamReader xml, Writer out)
      throws XMLStreamException, IOException {
    while (nextChild(xml)) {
      // An editor keeps what its user has deleted, with a mark.
      if (!xml.getLocalName().equals(kind)
          || text(xml, "action").equals("delete")
          || text(xml, "visible").equals("false")) {
        skip(xml);
        continue;
      }
      String place = kind.equals("node") ? degrees(xml, "lat", 90) + degrees(xml, "lon", 180) : "";
      out.write("<" + kind + id(xml, "id") + place + ">");
      // GraphHopper looks for a way's nodes and a relation's members before the tags.
      StringBuilder tags = new StringBuilder();
      while (nextChild(xml)) {
        switch (xml.getLocalName()) {
          case "nd" -> out.write("<nd" + id(xml, "ref") + "/>");
          case "member" ->
              out.write(
                  "<member" + copied(xml, "type") + id(xml, "ref") + copied(xml, "role") + "/>");
          case "tag" -> tags.append("<tag" + copied(xml, "k") + copied(xml, "v") + "/>");
          default -> {}
        }
        skip(xml);
      }
      out.write(tags + "</" + kind + ">\n");
    }
  }

  private String id(XMLStreamReader xml, String name) {
    try {
      return attribute(name, Long.toString(MapFile.positive(Long.parseLong(text(xml, name)))));
    } catch (NumberFormatException e) {
      throw badValue(xml, name, "a whole number");
    }
  }

  private String degrees(XMLStreamReader xml, String name, int most) {
    if (Math.abs(NumberUtils.toDouble(text(xml, name), Double.NaN)) <= most) {
      return copied(xml, name);
    }
    throw badValue(xml, name, "a number from -" + most + " to " + most);
  }

  private BadInputException badValue(XMLStreamReader xml, String name, String wanted) {
    return refusal(
        String.format(
            "at line %s, the %s of <%s> is %s; make it %s, or export the map again",
            xml.getLocation().getLineNumber(),
            name,
            xml.getLocalName(),
            text(xml, name).isEmpty() ? "missing" : BadInputException.quote(text(xml, name)),
            wanted));
  }

  private static String copied(XMLStreamReader xml, String name) {
    return attribute(
        name, text(xml, name).replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;"));
  }

  private static String attribute(String name, String value) {
    return " " + name + "=\"" + value + "\"";
  }

  private static String text(XMLStreamReader xml, String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value.strip();
  }

  /** Moves to the next child's start, or else to the end of the element. */
  private static boolean nextChild(XMLStreamReader xml) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == START_ELEMENT || event == END_ELEMENT) {
        return event == START_ELEMENT;
      }
    }
    return false;
  }

  private static void skip(XMLStreamReader xml) throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      depth += nextChild(xml) ? 1 : -1;
    }
  }
}
