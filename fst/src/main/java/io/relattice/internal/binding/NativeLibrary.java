package io.relattice.internal.binding;

import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;

/**
 * The functions of {@code relattice_openfst.h}, which describes them: {@code rl_free} is {@code
 * free}.
 */
interface NativeLibrary extends Library {
  int OK = 0;
  int OUT_OF_MEMORY = 2;
  int OUT_OF_TIME = 3;
  int CRASHED = 4;
  int TOO_LARGE = 5;

  String lastError();

  int fromBytes(byte[] bytes, long size, PointerByReference result);

  int toBytes(Pointer fst, PointerByReference bytes, LongByReference size);

  void freeBytes(Pointer bytes);

  void free(Pointer fst);

  int composeFailure(
      Pointer left, Pointer right, int failureLabel, long mostArcs, PointerByReference result);

  int apply(Pointer fst, int operation, long megabytes, long seconds, PointerByReference result);

  int compose(Pointer left, Pointer right, long megabytes, long seconds, PointerByReference result);

  int unpack(String source, String sequence, long megabytes, long seconds);

  int pack(String sequence, String type, String far, long megabytes, long seconds);

  int convert(String source, String type, String target, long megabytes, long seconds);
}
