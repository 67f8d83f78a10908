package org.orthant.internal.format.lp;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Sense;

/** The sections of LP and QLP files, with their spellings. */
public enum LpSection {
  MINIMIZE("minimize,minimise,minimum,min"),
  MAXIMIZE("maximize,maximise,maximum,max"),
  ROWS("subject to,such that,subjectto,st,s.t.,st.,s.t"),
  MORE_ROWS("lazy constraints,user cuts"),
  UNCERTAINTY("uncertainty subject to,uncertainty such that,ust,u.s.t.,ust."),
  BOUNDS("bounds,bound"),
  GENERALS("generals,general,gen,integers,integer,ints,int"),
  BINARIES("binaries,binary,bin"),
  SEMICONTINUOUS("semi-continuous,semicontinuous,semis,semi"),
  EXISTS("exists,exist"),
  ALL("all,forall"),
  ORDER("order"),
  /** Sections that Orthant does not solve, and accepts only when they are empty. */
  REFUSED("sos,sos1,sos2,general constraints,general constraint,gencons,pwlobj,pwl,random,cones"),
  END("end");

  /** The most bytes of a spelling's first word. */
  public static final int LONGEST_WORD = 15;

  private static final Map<String, LpSection> SPELT = new HashMap<>();

  static {
    for (LpSection section : values()) {
      for (String spelling : section.spellings.split(",", -1)) {
        SPELT.put(spelling, section);
      }
    }
  }

  private final String spellings;

  LpSection(String spellings) {
    this.spellings = spellings;
  }

  /** Returns the section that these words name, in any case, with one blank between them. */
  public static @Nullable LpSection of(String words) {
    return SPELT.get(words.toLowerCase(Locale.ROOT));
  }

  /** Returns whether a word, in any case, is the first of a spelling of several words. */
  public static boolean leads(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "subject", "such", "lazy", "user", "uncertainty", "general" -> true;
      default -> false;
    };
  }

  public static @Nullable Sense sense(String word) {
    LpSection section = of(word);
    if (section == MINIMIZE) {
      return Sense.MINIMIZE;
    }
    return section == MAXIMIZE ? Sense.MAXIMIZE : null;
  }

  public boolean isObjective() {
    return this == MINIMIZE || this == MAXIMIZE;
  }
}
