package allocator.files.text;

import allocator.output.Printable;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.StringWriter;
import org.apache.commons.lang3.StringUtils;

/** What the readers of JSON share. */
public final class JsonText {
  private static final JsonFactory JSON = new JsonFactory();

  private JsonText() {}

  /** Returns the object or array that the parser has just entered, as text. */
  public static String spelling(JsonParser parser) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      do {
        if (parser.currentToken().isNumeric()) {
          out.writeNumber(parser.getText());
        } else {
          out.copyCurrentEvent(parser);
        }
      } while (!out.getOutputContext().inRoot() && parser.nextToken() != null);
    }
    return text.toString();
  }

  /** Says why a parser stopped. */
  public static BadInputException explain(String place, IOException failure) {
    if (!(failure instanceof JsonProcessingException json)) {
      return BadInputException.of(place, failure);
    }
    String why = StringUtils.substringBefore(json.getOriginalMessage(), " (start marker");
    return new BadInputException(
        place,
        why.contains("end-of-input")
            ? "the JSON is cut off here; copy or export it again"
            : "not valid JSON, or cut off: " + Printable.of(StringUtils.abbreviate(why, 160)));
  }
}
