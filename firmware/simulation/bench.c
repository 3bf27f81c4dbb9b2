// Runs the sketch on a simulated ATmega328P, and turns its two encoders.
//
// usage: bench SKETCH.elf [index=COUNTS:INPUT_AT:OUTPUT_AT:WIDTH] SECONDS:INPUT_RATE:OUTPUT_RATE ...
//
// Each stretch turns the encoders at so many edges a second; negative is backwards. What the sketch prints goes to
// standard output. The true counts, and the longest time for which it did not read its pins, go to standard error.
//
// With `index`, each encoder gives a pulse in every turn of COUNTS edges. It begins so many edges from where the encoder
// starts, and is WIDTH edges wide: low for a negative width, and high otherwise. Without it, the index pins are left open.

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <simavr/sim_io.h>

enum { CLOCK_HZ = 16000000, ENCODERS = 2 };

typedef struct {
  avr_t *avr;
  double position[ENCODERS];  // in edges
  uint8_t pins, index_pins;
  double counts, index_at[ENCODERS], index_width;
  avr_cycle_count_t last_poll, longest_gap;
} bench_t;

static long count_of(const bench_t *bench, int encoder) { return lrint(bench->position[encoder]); }

static void drive(avr_t *avr, char port, int first, int count, uint8_t levels) {
  // Without this the simulated pull-ups would win whenever the sketch writes to the port.
  avr_ioport_external_t driven = {.name = port, .mask = ((1 << count) - 1) << first, .value = levels << first};
  avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL(port), &driven);
  for (int pin = 0; pin < count; pin++) {
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), first + pin), levels >> pin & 1);
  }
}

// A count lasts from half an edge before its position to half an edge after, so a whole INPUT_AT is gated with A and B.
static int index_level(const bench_t *bench, int encoder) {
  if (bench->counts == 0) return 1;
  const double past = bench->position[encoder] + 0.5 - bench->index_at[encoder];
  return (past - bench->counts * floor(past / bench->counts) < fabs(bench->index_width)) == (bench->index_width > 0);
}

static void set_pins(bench_t *bench) {
  static const uint8_t A_LEADS_B[] = {0, 1, 3, 2};
  uint8_t pins = 0, index_pins = 0;
  for (int encoder = 0; encoder < ENCODERS; encoder++) {
    pins |= A_LEADS_B[count_of(bench, encoder) & 3] << 2 * encoder;
    index_pins |= index_level(bench, encoder) << encoder;
  }
  if (pins != bench->pins) drive(bench->avr, 'B', 0, 2 * ENCODERS, bench->pins = pins);
  if (index_pins != bench->index_pins) drive(bench->avr, 'D', 2, ENCODERS, bench->index_pins = index_pins);
}

static void note_poll(bench_t *bench) {
  enum { IN_PINB = 0xB003, ANY_REGISTER = 0x01F0 };
  const avr_t *avr = bench->avr;
  if (((avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) & ~ANY_REGISTER) == IN_PINB) {
    if (bench->last_poll > 0 && avr->cycle - bench->last_poll > bench->longest_gap) {
      bench->longest_gap = avr->cycle - bench->last_poll;
    }
    bench->last_poll = avr->cycle;
  }
}

// Returns 0 if the processor has stopped.
static int turn(bench_t *bench, double seconds, const double rates[ENCODERS]) {
  const double from[ENCODERS] = {bench->position[0], bench->position[1]};
  const avr_cycle_count_t start = bench->avr->cycle;
  for (double elapsed = 0; elapsed < seconds;) {
    note_poll(bench);
    if (avr_run(bench->avr) != cpu_Running) return 0;
    elapsed = (bench->avr->cycle - start) * (1.0 / CLOCK_HZ);
    for (int encoder = 0; encoder < ENCODERS; encoder++) {
      bench->position[encoder] = from[encoder] + rates[encoder] * fmin(elapsed, seconds);
    }
    set_pins(bench);
  }
  return 1;
}

static void on_byte(avr_irq_t *irq, uint32_t value, void *serial) {
  (void)irq;
  fputc(value, serial);
}

// On the chip, writing a one clears a flag of EIFR. The simulator would store it.
static void clear_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
  (void)unused;
  avr->data[address] &= ~value;
}

static int fail(const char *message, const char *subject) {
  fprintf(stderr, "bench: %s%s\n", message, subject);
  return 1;
}

int main(int argc, char **argv) {
  if (argc < 3) return fail("give SKETCH.elf and one or more SECONDS:INPUT_RATE:OUTPUT_RATE", "");

  // The library prints its own remarks to standard output.
  FILE *serial = fdopen(dup(STDOUT_FILENO), "w");
  if (!serial || !freopen("/dev/null", "w", stdout)) return fail("cannot write the output", "");

  static elf_firmware_t sketch;
  if (elf_read_firmware(argv[1], &sketch) != 0) return fail("cannot read ", argv[1]);
  sketch.frequency = CLOCK_HZ;
  bench_t bench = {.avr = avr_make_mcu_by_name("atmega328p"), .pins = UINT8_MAX, .index_pins = UINT8_MAX};
  avr_init(bench.avr);
  avr_load_firmware(bench.avr, &sketch);

  // By default the simulator echoes the serial port, and sleeps while the sketch waits for it.
  uint32_t no_flags = 0;
  avr_ioctl(bench.avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
  avr_irq_register_notify(avr_io_getirq(bench.avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte, serial);
  const int has_index =
      sscanf(argv[2], "index=%lf:%lf:%lf:%lf", &bench.counts, &bench.index_at[0], &bench.index_at[1], &bench.index_width) == 4;
  set_pins(&bench);

  // Unlike the chip, the simulator starts with its transmitter on, and never reports it ready again once Arduino's
  // start-up code has turned it off.
  enum { UCSR0B = 0xC1, EIFR = 0x3C };
  bench.avr->data[UCSR0B] = 0;
  avr_register_io_write(bench.avr, EIFR, clear_flags, NULL);

  for (int n = 2 + has_index; n < argc; n++) {
    double seconds, rates[ENCODERS];
    if (sscanf(argv[n], "%lf:%lf:%lf", &seconds, &rates[0], &rates[1]) != 3) {
      return fail("this is not SECONDS:INPUT_RATE:OUTPUT_RATE: ", argv[n]);
    }
    if (!turn(&bench, seconds, rates)) return fail("the processor stopped in ", argv[n]);
  }

  fprintf(stderr, "counts %ld,%ld\nlongest gap %llu cycles\n", count_of(&bench, 0), count_of(&bench, 1),
          (unsigned long long)bench.longest_gap);
  return fclose(serial) != 0;
}
