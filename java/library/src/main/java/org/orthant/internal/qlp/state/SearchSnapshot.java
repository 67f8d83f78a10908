package org.orthant.internal.qlp.state;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.stage.Cut;

/** What a search has learnt at the root: its scenarios, its cuts and the proof under way. */
record SearchSnapshot(List<BitSet> scenarios, List<Cut> cuts, @Nullable Attempt attempt) {}
