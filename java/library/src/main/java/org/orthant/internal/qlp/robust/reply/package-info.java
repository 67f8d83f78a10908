/** The adversary's worst reply to a first move: found by climbing, proved by a search. */
@NullMarked
package org.orthant.internal.qlp.robust.reply;

import org.jspecify.annotations.NullMarked;
