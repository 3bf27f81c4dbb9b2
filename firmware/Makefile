# Builds the sketch with Debian's gcc-avr, avr-libc and arduino-core-avr. See docs/firmware.md.
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr
BUILD ?= ../artifacts/firmware
PORT ?= /dev/ttyACM0
UPLOAD_BAUD ?= 115200

CORE := $(ARDUINO)/cores/arduino
CORE_OBJECTS := $(addprefix $(BUILD)/,main.o hooks.o wiring.o wiring_digital.o)
SKETCH := $(BUILD)/cardan_encoders
AVR := -mmcu=atmega328p -Os -ffunction-sections -fdata-sections
DEFINES := -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR -I$(CORE) -I$(ARDUINO)/variants/standard
AVR_CXX := avr-g++ $(AVR) $(DEFINES) -std=gnu++11 -fno-exceptions -fno-threadsafe-statics
WARNINGS := -Wall -Wextra -Werror

.PHONY: all simulator edge-rate upload
all: $(SKETCH).hex

simulator: $(BUILD)/bench $(SKETCH).elf

edge-rate: simulator
	simulation/edge-rate.sh $(BUILD)/bench $(SKETCH).elf

upload: $(SKETCH).hex
	avrdude -p atmega328p -c arduino -P $(PORT) -b $(UPLOAD_BAUD) -U flash:w:$<:i

$(SKETCH).hex: $(SKETCH).elf
	avr-objcopy -O ihex -R .eeprom $< $@

$(SKETCH).elf: $(SKETCH).o $(CORE_OBJECTS)
	avr-gcc $(AVR) -Wl,--gc-sections $^ -o $@

$(SKETCH).o: cardan_encoders/cardan_encoders.ino | $(BUILD)
	$(AVR_CXX) $(WARNINGS) -x c++ -include Arduino.h -c $< -o $@

$(BUILD)/%.o: $(CORE)/%.cpp | $(BUILD)
	$(AVR_CXX) -c $< -o $@

$(BUILD)/%.o: $(CORE)/%.c | $(BUILD)
	avr-gcc $(AVR) $(DEFINES) -c $< -o $@

$(BUILD)/bench: simulation/bench.c | $(BUILD)
	$(CC) -O2 -ffast-math $(WARNINGS) $< -lsimavr -lelf -lm -o $@

$(BUILD):
	mkdir -p $@
