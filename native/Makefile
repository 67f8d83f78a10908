# Run through native/build, from the project's root. Paths are relative so that they hold no spaces.
#
#   $(OUT)/java   bindings that JavaCPP parses from the C headers
#   $(OUT)/lib    every library that the jar carries

OUT      ?= build/native
SANITIZE ?=
LIB      := $(OUT)/lib
JAVACPP  := build/tools/javacpp.jar
JAVA     := "$(JAVA_HOME)/bin/java" -XX:TieredStopAtLevel=1
JAVAC    := "$(JAVA_HOME)/bin/javac" -J-XX:TieredStopAtLevel=1
COIN     := $(dir $(firstword $(wildcard $(addsuffix /CbcModel.hpp, \
              build/sysroot/usr/include/coin* /usr/include/coin*))))

# Contraction is off so that every machine, and the GPU, rounds alike.
CXXFLAGS := -std=c++17 -O3 -fPIC -ffp-contract=off -fno-math-errno -MMD -MP $(SANITIZE)
WARNINGS := -Wall -Wextra -Werror
LINK      = $(CXX) -shared -pthread $(SANITIZE) -o $@ $^ -Wl,-rpath,'$$ORIGIN' -Wl,-z,defs

objects = $(patsubst native/%.cpp,$(OUT)/obj/%.o,$(wildcard $(1)))
coin    = $(patsubst %,$(LIB)/liborthant_%.so,$(1))
glue    = $(OUT)/jni/jni$(1)Shim.o $(OUT)/jni/jnijavacpp.o

.DELETE_ON_ERROR:
.SECONDARY:

all: $(LIB)/needs.txt

# The newest versions of glibc and libstdc++ that are imported, for the error on an older system.
$(LIB)/needs.txt: $(LIB)/libjniClpShim.so $(LIB)/libjniCbcShim.so $(LIB)/libjniKernelShim.so
	for family in GLIBC GLIBCXX; do \
	    objdump -p $(LIB)/*.so | grep -o "$${family}_[0-9][0-9.]*" | sort -V | tail -n 1; \
	done >$@

$(LIB)/libjniClpShim.so: $(call glue,Clp) $(call objects,native/coin/clp_*.cpp) \
    $(call coin,Clp CoinUtils trap)
	$(LINK)

$(LIB)/libjniCbcShim.so: $(call glue,Cbc) $(call objects,native/coin/cbc_*.cpp) \
    $(call coin,Cbc Cgl OsiClp Osi Clp CoinUtils trap)
	$(LINK)

$(LIB)/libjniKernelShim.so: $(call glue,Kernel) $(call objects,native/kernels/*.cpp)
	mkdir -p $(@D)
	$(LINK) -ldl

$(call coin,lu): $(OUT)/obj/coin/dense_lu.o
$(call coin,trap): $(OUT)/obj/coin/trap.o
$(call coin,lu trap):
	mkdir -p $(@D)
	$(LINK) -Wl,-soname,$(@F)

$(call coin,Cbc Cgl OsiClp Osi Clp CoinUtils) &: native/bundle $(call coin,lu trap)
	rm -f $(call coin,Cbc Cgl OsiClp Osi Clp CoinUtils bz2)
	native/bundle $(LIB) libCbc.so

ifeq ($(shell uname -m),x86_64)
$(OUT)/obj/%_avx2.o: CXXFLAGS += -mavx2 -mfma -mtune=skylake
endif

$(OUT)/obj/%.o: native/%.cpp
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(WARNINGS) -isystem $(COIN) -c $< -o $@

# JavaCPP twice: a preset and its header give a Java class, and that class gives the JNI glue.
PRESETS := presets/src/main/java/org/orthant/presets
HEADERS := native/coin:native/kernels

$(OUT)/jni/jniClpShim.cpp: native/coin/clp_shim.h
$(OUT)/jni/jniCbcShim.cpp: native/coin/cbc_shim.h
$(OUT)/jni/jniKernelShim.cpp: native/kernels/kernels.h

$(OUT)/jni/jni%Shim.cpp: $(PRESETS)/%Preset.java $(PRESETS)/FlatTypes.java
	mkdir -p $(@D)/$*
	$(JAVAC) -cp $(JAVACPP) -d $(@D)/$* $(filter %.java,$^)
	$(JAVA) -jar $(JAVACPP) -cp $(@D)/$* -d $(OUT)/java -Dplatform.includepath=$(HEADERS) \
	    org.orthant.presets.$*Preset >/dev/null
	$(JAVAC) -cp $(JAVACPP):$(@D)/$* -d $(@D)/$* $(OUT)/java/org/orthant/presets/$*Shim.java
	$(JAVA) -jar $(JAVACPP) -cp $(@D)/$* -d $(@D)/$* -nocompile org.orthant.presets.$*Shim >/dev/null
	cp $(@D)/$*/$(@F) $@

$(OUT)/jni/jnijavacpp.cpp: $(OUT)/jni/jniClpShim.cpp
	cp $(@D)/Clp/$(@F) $@

$(OUT)/jni/%.o: $(OUT)/jni/%.cpp
	$(CXX) -std=c++17 -O1 -fPIC -w $(addprefix -I,$(subst :, ,$(HEADERS))) \
	    -I"$(JAVA_HOME)/include" -I"$(JAVA_HOME)/include/linux" -c $< -o $@

-include $(wildcard $(OUT)/obj/*/*.d)
