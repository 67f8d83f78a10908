/**
 * Lower bounds on the length of a pivot path, and the exact search that proves and counts paths.
 */
@NullMarked
package org.orthant.internal.pivot.proof;

import org.jspecify.annotations.NullMarked;
