/** A model while a reader collects it, and while a writer lists it. */
@NullMarked
package org.orthant.internal.format.draft;

import org.jspecify.annotations.NullMarked;
