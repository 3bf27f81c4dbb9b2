// Counts two quadrature encoders, latches both at one instant, and prints time_us,input,output.
// For an ATmega328P at 16 MHz (Uno, Nano). Input: A on D8, B on D9. Output: A on D10, B on D11.
// The index pulses, Z, may go to D2 (input) and D3 (output). Each count then starts again from zero at its first one.
//
// Interrupts stay off. An interrupt for each edge would leave no time for printing at speed, so the pins are polled
// between all small steps of the work instead. The longest step sets the highest edge rate: keep each one short, and
// measure again after a change (see docs/firmware.md).

#if !defined(__AVR_ATmega328P__) || F_CPU != 16000000L
#error "This sketch needs an ATmega328P at 16 MHz."
#endif

// With calls, the counts would live in memory, and each poll would take much longer.
#define INLINE inline __attribute__((always_inline))

constexpr uint32_t BAUD = 500000;
constexpr uint16_t ROW_PERIOD_US = 1000;

// After a missed edge, counting starts again once so many row periods have passed without another.
constexpr uint8_t CALM_PERIODS = 100;

static_assert(F_CPU / 8 % BAUD == 0, "The baud rate must divide 2,000,000.");
static_assert(ROW_PERIOD_US % 4 == 0 && ROW_PERIOD_US <= 1024, "Timer 2 counts up to 256 steps of 4 microseconds.");
static_assert(35 * 10 * 1000000UL / BAUD <= ROW_PERIOD_US, "The longest row, 35 bytes, must fit in a period.");

// What a change of the pins means. The output's bits are the input's, shifted.
constexpr uint8_t UP = 1, DOWN = 2, MISSED = 4, OUTPUT_SHIFT = 4;

// Indexed by the four pins as they were, and as they are. The alignment saves an addition in each poll.
alignas(256) static uint8_t meanings[256];

static const uint32_t POWERS_OF_TEN[] = {1000000000, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1};

// The index pins are those of the two external interrupts, whose flags note an edge however short the pulse.
constexpr uint8_t INPUT_INDEX = INTF0, OUTPUT_INDEX = INTF1;

// What each poll keeps up to date. Both numbers wrap, and only their differences are used.
struct Steps {
  uint16_t now = 0;
  uint16_t atIndex = 0;  // follows `now` until the index's flag is raised
};

// What each row keeps up to date. Volatile keeps each sum between its two polls, and out of the registers that polling needs.
struct Tally {
  volatile uint32_t count;
  volatile uint16_t latched, counted;  // the steps at this row's instant, and at the last one's
  volatile int8_t direction;           // in which the index is awaited; 0 until the shaft moves
  volatile bool indexed;
};

static Tally inputTally, outputTally;

class Board {
 public:
  INLINE void run() {
    for (;;) {
      print("time_us,input,output\n");
      printRowsUntilMissedEdge();
      poll();
      PORTB |= _BV(PORTB5);  // the LED stays lit until a reset
      complainUntilCalm();
    }
  }

 private:
  uint8_t pins = PINB & 0x0F;
  uint8_t seen = 0;
  Steps input, output;

  // One read of the port takes all four pins, so both counts always belong to the same instant.
  INLINE void poll() {
    pins = (__builtin_avr_swap(pins) & 0xF0) | (PINB & 0x0F);
    const uint8_t meaning = meaningOfChange(pins);
    seen |= meaning;
    if (meaning & UP) input.now++;
    if (meaning & DOWN) input.now--;
    if (meaning & UP << OUTPUT_SHIFT) output.now++;
    if (meaning & DOWN << OUTPUT_SHIFT) output.now--;
    if (!(EIFR & _BV(INPUT_INDEX))) input.atIndex = input.now;
    if (!(EIFR & _BV(OUTPUT_INDEX))) output.atIndex = output.now;
  }

  static INLINE uint8_t meaningOfChange(uint8_t pins) {
    return *reinterpret_cast<const uint8_t*>(reinterpret_cast<uintptr_t>(meanings) | pins);
  }

  INLINE bool missedAnEdge() const { return seen & (MISSED | MISSED << OUTPUT_SHIFT); }

  INLINE void awaitPeriod() {
    do {
      poll();
    } while (!(TIFR2 & _BV(OCF2A)));
    TIFR2 = _BV(OCF2A);
    poll();
  }

  // Timer 1 ticks every half microsecond.
  static INLINE uint16_t evenTicks() { return TCNT1 & ~1; }

  // Both counts and the clock, as of the last poll.
  INLINE uint16_t latch() {
    const uint16_t ticks = evenTicks();
    inputTally.latched = input.now;
    outputTally.latched = output.now;
    poll();
    return ticks;
  }

  INLINE void printRowsUntilMissedEdge() {
    volatile uint32_t timeUs = 0;
    awaitPeriod();
    volatile uint16_t before = latch();
    restart(inputTally);
    restart(outputTally);
    for (;;) {
      awaitPeriod();
      const uint16_t now = latch();
      if (missedAnEdge()) return;
      const uint16_t elapsedUs = static_cast<uint16_t>(now - before) / 2;
      before = now;
      poll();
      timeUs += elapsedUs;
      advance(inputTally, input, INPUT_INDEX);
      advance(outputTally, output, OUTPUT_INDEX);
      printUnsigned(timeUs);
      print(',');
      printSigned(inputTally.count);
      print(',');
      printSigned(outputTally.count);
      print('\n');
    }
  }

  INLINE void restart(Tally& tally) {
    poll();
    tally.count = 0;
    tally.counted = tally.latched;
    poll();
    tally.direction = 0;
    tally.indexed = false;
    poll();
  }

  INLINE void advance(Tally& tally, Steps& steps, uint8_t index) {
    poll();
    const uint16_t latched = tally.latched;
    const int16_t change = latched - tally.counted;
    tally.counted = latched;
    poll();
    const uint32_t count = tally.count + change;
    poll();
    tally.count = count;
    poll();
    if (!tally.indexed) seekIndex(tally, steps, index, change);
    poll();
  }

  // The zero is at the edge of Z that rises as the count goes up, and so falls as it goes down. That is one place on the
  // disc in either direction, whatever the pulse's width and polarity.
  INLINE void seekIndex(Tally& tally, Steps& steps, uint8_t index, int16_t change) {
    poll();
    const bool raised = tally.direction != 0 && (EIFR & _BV(index));
    poll();
    const int16_t moved = raised ? steps.now - steps.atIndex : change;
    poll();
    if (moved == 0) return;
    const int8_t direction = moved > 0 ? 1 : -1;
    poll();
    if (direction != tally.direction) {
      awaitIndex(tally, steps, index, direction);
    } else if (raised) {
      // `atIndex` is the count before the edge, and the zero the one above it.
      const int16_t fromZero = tally.latched - steps.atIndex - (direction > 0);
      poll();
      tally.count = fromZero;
      tally.indexed = true;
    }
  }

  INLINE void awaitIndex(Tally& tally, Steps& steps, uint8_t index, int8_t direction) {
    constexpr uint8_t FALLING_EDGE = 2, RISING_EDGE = 3, SENSE_BITS = 2;
    tally.direction = direction;
    const uint8_t sense = (direction > 0 ? RISING_EDGE : FALLING_EDGE) << SENSE_BITS * index;
    poll();
    EICRA = (EICRA & ~(RISING_EDGE << SENSE_BITS * index)) | sense;
    EIFR = _BV(index);
    steps.atIndex = steps.now;
  }

  // The counts are now off by an unknown amount. Starting again from zero, clock and all, looks to the host like the
  // reboot that it amounts to, so no result spans the fault.
  INLINE void complainUntilCalm() {
    while (missedAnEdge()) {
      const uint8_t faults = seen;
      seen = 0;
      poll();
      if (faults & MISSED) print("missed an edge of the input encoder\n");
      poll();
      if (faults & MISSED << OUTPUT_SHIFT) print("missed an edge of the output encoder\n");
      for (uint8_t period = 0; period < CALM_PERIODS; period++) awaitPeriod();
    }
  }

  INLINE void print(char letter) {
    do {
      poll();
    } while (!(UCSR0A & _BV(UDRE0)));
    UDR0 = letter;
    poll();
  }

  INLINE void print(const char* text) {
    while (*text) print(*text++);
  }

  INLINE void printSigned(uint32_t value) {
    if (static_cast<int32_t>(value) < 0) {
      print('-');
      value = -value;
    }
    printUnsigned(value);
  }

  // By subtraction, since one division takes as long as twenty polls.
  INLINE void printUnsigned(uint32_t value) {
    bool begun = false;
    const uint32_t* next = POWERS_OF_TEN;
    for (uint8_t left = 10; left > 0; left--) {
      poll();
      const uint32_t power = *next++;
      char digit = '0';
      for (poll(); value >= power; poll()) {
        value -= power;
        digit++;
      }
      poll();
      begun = begun || digit != '0' || left == 1;
      if (begun) print(digit);
    }
  }
};

// Each argument holds A in bit 0 and B in bit 1. With A leading they go 0, 1, 3, 2.
static uint8_t meaningOf(uint8_t was, uint8_t is) {
  static const uint8_t PHASES[] = {0, 1, 3, 2};
  static const uint8_t BY_ADVANCE[] = {0, UP, MISSED, DOWN};
  return BY_ADVANCE[(PHASES[is & 3] - PHASES[was & 3]) & 3];
}

void setup() {
  for (uint8_t pin = 8; pin <= 11; pin++) pinMode(pin, INPUT_PULLUP);
  for (uint8_t pin = 2; pin <= 3; pin++) pinMode(pin, INPUT_PULLUP);
  pinMode(LED_BUILTIN, OUTPUT);
  for (uint16_t pins = 0; pins < 256; pins++) {
    meanings[pins] = meaningOf(pins >> 4, pins) | meaningOf(pins >> 6, pins >> 2) << OUTPUT_SHIFT;
  }

  noInterrupts();
  UCSR0A = _BV(U2X0);
  UBRR0 = F_CPU / 8 / BAUD - 1;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);  // 8N1
  UCSR0B = _BV(TXEN0);

  TCCR1A = 0;
  TCCR1B = _BV(CS11);  // the clock: runs freely at F_CPU / 8

  TCCR2A = _BV(WGM21);  // the pace: restarts at OCR2A, at F_CPU / 64
  TCCR2B = _BV(CS22);
  OCR2A = ROW_PERIOD_US / 4 - 1;
}

void loop() { Board().run(); }
