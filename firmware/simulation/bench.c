// Runs the sketch on a simulated ATmega328P, and turns its two encoders.
//
// usage: bench SKETCH.elf SECONDS:INPUT_RATE:OUTPUT_RATE ...
//
// Each stretch turns the encoders at so many edges a second; negative is backwards. What the sketch prints goes to
// standard output. The true counts, and the longest time for which it did not read its pins, go to standard error.

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { CLOCK_HZ = 16000000, ENCODERS = 2 };

typedef struct {
  avr_t *avr;
  double position[ENCODERS];  // in edges
  uint8_t pins;
  avr_cycle_count_t last_poll, longest_gap;
} bench_t;

static long count_of(const bench_t *bench, int encoder) { return lrint(bench->position[encoder]); }

static void set_pins(bench_t *bench, uint8_t pins) {
  // Without this the simulated pull-ups would win whenever the sketch writes to the port.
  avr_ioport_external_t driven = {.name = 'B', .mask = 0x0F, .value = pins};
  avr_ioctl(bench->avr, AVR_IOCTL_IOPORT_SET_EXTERNAL('B'), &driven);
  for (int pin = 0; pin < 2 * ENCODERS; pin++) {
    avr_raise_irq(avr_io_getirq(bench->avr, AVR_IOCTL_IOPORT_GETIRQ('B'), pin), pins >> pin & 1);
  }
  bench->pins = pins;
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
  static const uint8_t A_LEADS_B[] = {0, 1, 3, 2};
  const double from[ENCODERS] = {bench->position[0], bench->position[1]};
  const avr_cycle_count_t start = bench->avr->cycle;
  for (double elapsed = 0; elapsed < seconds;) {
    note_poll(bench);
    if (avr_run(bench->avr) != cpu_Running) return 0;
    elapsed = (bench->avr->cycle - start) * (1.0 / CLOCK_HZ);
    uint8_t pins = 0;
    for (int encoder = 0; encoder < ENCODERS; encoder++) {
      bench->position[encoder] = from[encoder] + rates[encoder] * fmin(elapsed, seconds);
      pins |= A_LEADS_B[count_of(bench, encoder) & 3] << 2 * encoder;
    }
    if (pins != bench->pins) set_pins(bench, pins);
  }
  return 1;
}

static void on_byte(avr_irq_t *irq, uint32_t value, void *serial) {
  (void)irq;
  fputc(value, serial);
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
  bench_t bench = {.avr = avr_make_mcu_by_name("atmega328p")};
  avr_init(bench.avr);
  avr_load_firmware(bench.avr, &sketch);

  // By default the simulator echoes the serial port, and sleeps while the sketch waits for it.
  uint32_t no_flags = 0;
  avr_ioctl(bench.avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
  avr_irq_register_notify(avr_io_getirq(bench.avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte, serial);
  set_pins(&bench, 0);

  // Unlike the chip, the simulator starts with its transmitter on, and never reports it ready again once Arduino's
  // start-up code has turned it off.
  enum { UCSR0B = 0xC1 };
  bench.avr->data[UCSR0B] = 0;

  for (int n = 2; n < argc; n++) {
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
