// Counts two quadrature encoders, latches both at one instant, and prints time_us,input,output.
// For an ATmega328P at 16 MHz (Uno, Nano). Input: A on D8, B on D9. Output: A on D10, B on D11.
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

// Indexed by the four pins as they were, and as they are.
static uint8_t meanings[256];

static const uint32_t POWERS_OF_TEN[] = {1000000000, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1};

class Board {
 public:
  INLINE void run() {
    for (;;) {
      print("time_us,input,output\n");
      printRowsUntilMissedEdge();
      PORTB |= _BV(PORTB5);  // the LED stays lit until a reset
      complainUntilCalm();
    }
  }

 private:
  uint8_t pins = PINB & 0x0F;
  uint8_t seen = 0;
  int16_t inputSteps = 0;
  int16_t outputSteps = 0;

  // One read of the port takes all four pins, so both counts always belong to the same instant.
  INLINE void poll() {
    pins = (__builtin_avr_swap(pins) & 0xF0) | (PINB & 0x0F);
    const uint8_t meaning = meanings[pins];
    seen |= meaning;
    if (meaning & UP) inputSteps++;
    if (meaning & DOWN) inputSteps--;
    if (meaning & UP << OUTPUT_SHIFT) outputSteps++;
    if (meaning & DOWN << OUTPUT_SHIFT) outputSteps--;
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

  INLINE void printRowsUntilMissedEdge() {
    // Volatile keeps each sum between its two polls, and out of the registers that polling needs.
    volatile uint32_t timeUs = 0;
    poll();
    volatile uint32_t input = 0, output = 0;
    awaitPeriod();
    uint16_t before = evenTicks();
    inputSteps = outputSteps = 0;
    for (;;) {
      awaitPeriod();
      const uint16_t now = evenTicks();
      const int16_t inputChange = inputSteps, outputChange = outputSteps;
      inputSteps = outputSteps = 0;
      poll();
      if (missedAnEdge()) return;
      const uint16_t elapsedUs = static_cast<uint16_t>(now - before) / 2;
      before = now;
      poll();
      timeUs += elapsedUs;
      poll();
      input += inputChange;
      poll();
      output += outputChange;
      poll();
      printUnsigned(timeUs);
      print(',');
      printSigned(input);
      print(',');
      printSigned(output);
      print('\n');
    }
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
