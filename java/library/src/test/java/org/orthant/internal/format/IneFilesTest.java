package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

class IneFilesTest {
  private final List<String> kept = new ArrayList<>();

  private Model read(String name, String text) {
    return ModelFiles.read(TextSource.of(name, text), Listener.SILENT, kept::addAll);
  }

  private static String written(Model model) throws IOException {
    StringBuilder text = new StringBuilder();
    IneFiles.write(model, text);
    return text.toString();
  }

  @Test
  void aFileSurvivesTheRoundTrip() throws IOException {
    String text =
        """
        * variables: corn rye
        H-representation
        linearity 1 2
        begin
         2 3 rational
         1/3 -1 0
         -2 1 7/2
        end
        maximize
         5 0 -1
        """;
    assertEquals(text, written(read("a.ine", text)));
  }

  @Test
  void theFormsOfLrsAreRead() throws IOException {
    Model model =
        read(
            "-",
            "H-representation\nnonnegative\nbegin\n***** 3 real\n1.5 -1\n -1\nend\neliminate 1 1\n");
    assertEquals(List.of("x2"), kept);
    assertTrue(written(model).endsWith(" 3 3 rational\n 3/2 -1 -1\n 0 1 0\n 0 0 1\nend\n"));
  }

  @Test
  void errorsNameTheLineAndTheCause() {
    Map.of(
            "V-representation\nbegin\n1 2 integer\n-1 1\nend", "a generator starts with",
            "begin\n2 2 integer\n1 1\nend", "4:1: 'end' comes too early",
            "begin\n1 2 integer\n1 1\n2 2\nend", "4:1: expected 'end'",
            "begin\n1 2 float\n1 1\nend", "2:5: expected integer",
            "begin\n1 2 integer\n1 1/0\nend", "3:3: ",
            "linearity 1 2\nbegin\n1 2 integer\n1 1\nend", "1:1: there is no row 2",
            "linearity 1 1 2\nbegin", "1:15: this list is longer",
            "begin\n1 2 integer\n1 1\nend\nproject 1 2", "5:11: ",
            "begin\n2000000000 2 integer\n1 1", "the file ends",
            "a title", "expected 'begin'")
        .forEach(
            (text, cause) -> {
              String message =
                  String.valueOf(
                      assertThrows(InputException.class, () -> read("a.ine", text)).getMessage());
              assertTrue(message.startsWith("a.ine:") && message.contains(cause), message);
            });
  }
}
