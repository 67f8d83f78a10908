package org.orthant.internal.format.mps;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.lp.LpSection;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Model;
import org.orthant.model.Sense;

/**
 * Reads fixed and free MPS with CPLEX's extensions, as docs/formats.md defines them. This class
 * follows the sections and hands each line to the part that knows it.
 */
public final class MpsReader {
  /** The comment by which a file says that it states a maximisation as a minimisation. */
  static final String NEGATED = "* Maximize: the objective is written negated";

  private static final Map<String, String> REFUSED =
      Map.of(
          "SOS", "special ordered sets (SOS)",
          "SETS", "special ordered sets (SOS)",
          "QCMATRIX", "quadratic rows",
          "CSECTION", "cones",
          "GENCONS", "general constraints",
          "PWLOBJ", "piecewise linear objectives",
          "PWLNAM", "piecewise linear rows",
          "PWLCON", "piecewise linear rows",
          "SCENARIOS", "multiple scenarios");
  private static final Set<String> OPENING =
      Set.of("NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME");

  private enum Section {
    NAME,
    OBJSENSE,
    OBJNAME,
    ROWS,
    /** Names the row that weighs the members of sets, which matters to nothing else. */
    REFROW,
    LAZYCONS,
    USERCUTS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    QUADOBJ,
    QMATRIX,
    QSECTION,
    INDICATORS,
    ENDATA
  }

  private final TextSource in;
  private final Warnings warnings;
  private final ModelDraft draft;
  private final MpsCard card;
  private final MpsRows rows;
  private final MpsColumns columns;
  private final MpsProducts products;
  private final Map<String, Section> sections = new HashMap<>();
  private final Map<Section, String> firstSets = new HashMap<>();
  private Section section = Section.NAME;
  private boolean negated;

  private MpsReader(TextSource in, ModelDraft draft, Warnings warnings) {
    this.in = in;
    this.warnings = warnings;
    this.draft = draft;
    card = new MpsCard(in);
    rows = new MpsRows(in, card, draft, warnings);
    columns = new MpsColumns(in, card, draft, rows, warnings);
    products = new MpsProducts(in, card, draft);
    for (Section known : Section.values()) {
      sections.put(known.name(), known);
    }
    sections.put("OBJSENS", Section.OBJSENSE);
  }

  /** Returns whether the current line can be the first of an MPS file. */
  public static boolean opens(TextSource in) {
    MpsCard card = new MpsCard(in);
    return card.split() > 0
        && OPENING.contains(card.keyword(0))
        && (card.count() <= 2 || card.keyword(0).equals("NAME"));
  }

  public static Model read(TextSource in, ModelDraft draft, Warnings warnings) {
    return new MpsReader(in, draft, warnings).readAll();
  }

  private Model readAll() {
    while (section != Section.ENDATA) {
      if (!in.nextLine()) {
        throw in.error("the file ends before ENDATA; it is cut off, or that last line is missing");
      }
      if (card.split() == 0) {
        continue;
      }
      if (card.startsWith(0, '*') && (!card.isIndented() || card.text(0).equals("*"))) {
        readComment();
      } else if (!readHeader()) {
        readData();
      }
    }
    requireNoMore();
    rows.finish();
    columns.finish();
    products.finish();
    if (negated) {
      draft.negateObjective();
    }
    return draft.build();
  }

  private void readComment() {
    String comment = card.rest(0);
    negated |= comment.replaceAll("\\s+", " ").equalsIgnoreCase(NEGATED);
    card.fractions.announce(comment.substring(1));
  }

  /**
   * Free files may indent headers and not indent data, so the number of fields tells them apart.
   */
  private boolean readHeader() {
    if (card.count() > 1 && section != Section.NAME && (card.isIndented() || card.count() > 4)) {
      return false;
    }
    String word = card.keyword(0);
    if (REFUSED.containsKey(word)) {
      throw card.fault(0, "starts " + REFUSED.get(word) + ", which Orthant does not solve");
    }
    Section next = sections.get(word);
    if (next == null || (card.count() > 2 && next != Section.NAME)) {
      return false;
    }
    if (next == Section.NAME && section.compareTo(Section.ROWS) >= 0) {
      return false;
    }
    section = next;
    readHeaderArgument();
    return true;
  }

  private void readHeaderArgument() {
    switch (section) {
      case NAME -> draft.name = card.rest(1).replaceFirst("\\s+FREE$", "");
      case OBJSENSE, OBJNAME -> {
        if (card.count() == 2) {
          readSetting(1);
        }
      }
      case QUADOBJ, QMATRIX, QSECTION -> {
        if (card.count() == 2 && section == Section.QSECTION && !rows.isObjective(1)) {
          throw card.fault(1, "is a quadratic row, which Orthant does not solve");
        }
        products.start(section.name());
      }
      default -> {}
    }
  }

  private void readData() {
    if (section == Section.REFROW && card.count() == 1) {
      return;
    }
    if (card.count() == 1 && section != Section.OBJSENSE && section != Section.OBJNAME) {
      throw card.expected("a section such as ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA");
    }
    switch (section) {
      case OBJSENSE, OBJNAME -> readSetting(0);
      case ROWS, LAZYCONS, USERCUTS -> rows.readRow();
      case COLUMNS -> columns.readEntries();
      case RHS, RANGES -> {
        if (isInFirstSet(rows.settleValues())) {
          rows.readValues(section == Section.RANGES);
        }
      }
      case BOUNDS -> {
        if (isInFirstSet(columns.settleBound())) {
          columns.readBound();
        }
      }
      case QUADOBJ, QMATRIX, QSECTION -> products.readEntry();
      case INDICATORS -> rows.readIndicator();
      case REFROW -> throw card.expected("the name of one row, or the next section");
      default -> throw card.expected("ROWS or OBJSENSE");
    }
  }

  private void readSetting(int field) {
    if (section == Section.OBJNAME) {
      rows.chooseObjective(card.rest(field));
      return;
    }
    Sense sense = LpSection.sense(card.rest(field));
    if (sense == null) {
      throw card.expected("MIN or MAX");
    }
    draft.sense = sense;
  }

  private boolean isInFirstSet(String set) {
    if (set.isEmpty() || set.equalsIgnoreCase(firstSets.computeIfAbsent(section, any -> set))) {
      return true;
    }
    warnings.add(in.lineNumber(), set, "is a second " + section + " set; only the first counts");
    return false;
  }

  /** Some quadratic programs put their products after a first ENDATA; they must not be dropped. */
  private void requireNoMore() {
    while (in.nextLine()) {
      if (card.split() > 0 && !card.startsWith(0, '*')) {
        if (sections.containsKey(card.keyword(0)) && !card.keyword(0).equals("ENDATA")) {
          throw card.fault(0, "comes after ENDATA; move ENDATA to the end, or split the file");
        }
        warnings.add(in.lineNumber(), card.rest(0), "comes after ENDATA and is ignored");
      }
    }
  }
}
