"""The simulated AVR against its datasheet. Each scenario is a function in tests/e2e/avr."""
import re

from avr_support import CYCLE_NS, STRIPES, AvrCase, needs_simavr
from support import failed_limits, load_picture

SPIF, WCOL, MSTR = 0x80, 0x40, 0x10
IDLE, ADC_QUIET, POWER_DOWN, POWER_SAVE, STANDBY, EXTENDED_STANDBY = (mode << 1 for mode in (0, 1, 2, 3, 6, 7))


@needs_simavr
class Spi(AvrCase):
    source = "spi"

    def test_spif_clears_only_after_spsr_was_read(self):
        self.run_scenario("clear_spif")
        self.assertEqual(self.said(), [SPIF, 0])
        self.assert_clean_stripes()

    def test_a_stale_spif_loses_the_next_byte(self):
        self.run_scenario("trust_stale_spif", "--strict", status=1)
        self.assert_finding("write-collision", "warning", "A7h .* while E3h")
        self.assertEqual(self.said()[0] & WCOL, WCOL)
        self.assertEqual(self.dots(), STRIPES)

    def test_a_flag_is_served_once_it_is_enabled(self):
        self.run_scenario("enable_interrupt_late")
        self.assertEqual(self.said(), [0, 1, 0])

    def test_counted_writes_collide_only_within_the_byte(self):
        self.run_scenario("count_cycles", value=18 - 1)
        self.assert_clean_stripes()
        self.run_scenario("count_cycles", value=15 - 1)
        self.assert_finding("write-collision", "warning")

    def test_a_master_takes_miso(self):
        self.run_scenario("use_miso_as_port", "--strict")
        self.simulate("--pin", "DC=PB4", "--strict", status=1)
        self.assert_finding("pin-taken-over", "warning", "DC is on PB4, which the SPI")

    def test_a_clock_made_by_hand_needs_the_spi_off(self):
        self.run_scenario("bang_bits_with_spi_on", value=2)
        self.assert_clean_stripes()
        self.run_scenario("bang_bits_with_spi_on", value=16)
        self.assert_finding("pin-taken-over", "warning", "SCLK is on PB5")

    def test_an_input_ss_must_be_held_high(self):
        self.run_scenario("float_ss", "--pin", "CS=0")
        self.assert_finding("ss-input", "warning", "PB2.*floating")
        self.run_scenario("pull_ss_up", "--pin", "CS=0")
        self.assert_clean_stripes()
        self.assertEqual(self.said(), [MSTR, MSTR])
        self.simulate("--pin", "CS=0", "--press", "PB2@10ms+1ms")
        self.assert_finding("ss-input", "warning", "slave")
        self.assertEqual(self.said(), [MSTR, 0])

    def test_prr_stops_it(self):
        self.run_scenario("power_off_first")
        self.assert_finding("peripheral-stopped", "warning", "50h to the SPI was lost")
        self.assertEqual(self.said(), [0])
        self.run_scenario("power_off_in_mid_byte")
        self.assert_finding("peripheral-stopped", "warning", "PRR stopped the SPI")
        self.assertEqual(self.said(), [0, SPIF])

    def test_only_idle_sleep_lets_a_byte_finish(self):
        self.run_scenario("sleep_in_mid_byte", value=IDLE)
        self.assert_clean_stripes()
        for mode in (ADC_QUIET, POWER_DOWN, POWER_SAVE, STANDBY, EXTENDED_STANDBY):
            with self.subTest(mode=mode):
                self.run_scenario("sleep_in_mid_byte", "--strict", value=mode, status=1)
                self.assert_finding("peripheral-stopped", "warning", "sleep")
                self.assertEqual(self.dots(), set())

    def test_the_mode_is_the_firmwares_choice(self):
        for bits in (0x0C, 0x20):
            self.run_scenario("set_mode", value=bits)
            self.assert_clean_stripes()
        self.run_scenario("set_mode", value=0x04, status=1)

    def test_a_usart_can_be_the_master(self):
        self.run_scenario("draw_through_usart", "--pin", "SCLK=PD4", "--pin", "SDIN=PD1")
        self.assert_clean_stripes()
        self.assertEqual(self.row("tcycle")["worst_ns"], 2 * (3 + 1) * CYCLE_NS)
        self.assertEqual(self.said(), [])


@needs_simavr
class InventedEdges(AvrCase):
    TWI_PINS = ("--pin", "SCL=PC5", "--pin", "SDA=PC4")

    def run_twi(self, twbr, *arguments, flags=(), **options):
        self.build(None, twbr, *flags, source="twi")
        self.pins = self.TWI_PINS
        return self.simulate(*arguments, **options)

    def test_only_the_twis_rate_can_fail(self):
        self.assertEqual(failed_limits(self.run_twi(0, status=1)), {"tcycle": 16 * CYCLE_NS})
        self.assert_finding("invented-edges", "note", "tHD")

    def test_the_twis_phases_pass_even_under_strict(self):
        self.run_twi(12, "--limit", "tHD=900ns", "--strict")
        self.assertEqual(self.row("tHD")["verdict"], "unchecked")
        self.assertIn("the simulator places", self.row("tHD")["remark"])
        self.assert_clean_stripes()

    def test_nor_are_they_held_against_an_assumed_limit(self):
        """At 125 kHz each phase takes 4 us, and the backpack's assumed tLOW is 4.7 us."""
        self.run_twi(56, "--i2c-address", "0x3C", module="hd44780-16x2", time="5ms", status=None)
        self.assertEqual([self.row(symbol)["verdict"] for symbol in ("tSCL", "tLOW")], ["inconclusive", "unchecked"])

    def test_a_twi_byte_cannot_be_replaced_in_flight(self):
        self.run_twi(12, flags=["-DHASTY"])
        self.assert_finding("write-collision", "warning", "55h was written to TWDR while 78h")
        self.assertEqual(self.dots(), STRIPES)

    def test_a_select_is_given_two_cycles_of_doubt(self):
        """The last rising edge comes 30 cycles into the byte, so the select is held for about 10 cycles."""
        self.build("deselect_by_count", 40 - 2, source="spi")
        self.simulate("--limit", "tCSH=680ns", "--strict")
        self.assert_finding("invented-edges", "note", "tCSH")
        self.assertIn("tCSH", failed_limits(self.simulate("--limit", "tCSH=900ns", status=1)))


@needs_simavr
class Power(AvrCase):
    source = "power"

    def test_clkpr_divides_the_clock(self):
        for shift in (0, 3, 8):
            self.run_scenario("divide_clock", value=shift)
            self.assertEqual(self.stopwatch_ns(), 100 * CYCLE_NS * 2 ** shift)
            self.assertEqual(self.row("tcycle")["worst_ns"], 2 * 4 * CYCLE_NS)

    def test_clkpr_needs_its_timed_sequence(self):
        self.run_scenario("divide_clock_too_late")
        self.assertEqual(self.said(), [0])

    def test_undoing_an_unknown_fuse_warns(self):
        self.run_scenario("divide_clock", value=0, freq="1MHz", time="200ms")
        self.assert_finding("mcu-not-modelled", "warning", "CKDIV8")

    def test_each_sleep_mode_has_its_own_wakers(self):
        timer_0, timer_2, watchdog = (1, 64 * 256 / 16e3), (2, 256 / 32.768), (3, 16)
        modes = {IDLE: timer_0, ADC_QUIET: timer_2, POWER_SAVE: timer_2, EXTENDED_STANDBY: timer_2,
                 POWER_DOWN: watchdog, STANDBY: watchdog}
        for mode, (waker, milliseconds) in modes.items():
            with self.subTest(mode=mode):
                self.run_scenario("race_to_wake", value=mode)
                self.assertEqual(self.said(), [waker])
                self.assertAlmostEqual(self.stopwatch_ns() / 1e6, milliseconds, delta=0.02)

    def test_sleep_needs_se(self):
        self.run_scenario("sleep_without_se")
        self.assert_clean_stripes()

    def test_an_interrupt_ends_a_sleep_without_the_i_flag(self):
        self.run_scenario("wake_with_interrupts_off")
        self.assertEqual(self.said(), [0])

    def test_a_timer_stands_still_under_prr_and_in_power_down(self):
        self.run_scenario("stop_timer")
        self.assertEqual(self.said(), [4 * 16000 // 1024])

    def test_the_watchdog_has_its_own_clock(self):
        self.run_scenario("time_watchdog_on_slow_clock")
        self.assertAlmostEqual(self.stopwatch_ns() / 1e6, 32, delta=0.02)

    def test_long_sleeps_end_with_the_time(self):
        """The longest period is 1024K cycles of 128 kHz, which is 8.192 s."""
        self.run_scenario("sleep_for_ever_in_steps", "--record", "wires.vcd", time="3600s")
        self.assertEqual(self.said()[-1], int(3600 / 8.192))
        self.assertEqual((self.scratch / "wires.vcd").read_text().split()[-1], f"#{3600 * 10 ** 12}")

    def test_one_watchdog_reset_is_a_note(self):
        self.run_scenario("reset_once_in_mid_picture", "--strict")
        self.assertEqual(self.said(), [0x01, 0, 0x08, 0])
        self.assert_finding("mcu-reset", "note", "16 ms")
        self.assert_clean_stripes()

    def test_the_watchdog_stays_on_after_its_reset(self):
        self.run_scenario("forget_wdrf", time="90ms")
        self.assertEqual(self.said(), [1, 2, 3, 4, 5])
        self.assert_finding("mcu-reset", "warning", "again and again")

    def test_a_fed_watchdog_is_quiet(self):
        self.run_scenario("feed_watchdog")
        self.assertNotIn("mcu-reset", self.codes())

    def test_the_watchdog_interrupts_once_before_it_resets(self):
        self.run_scenario("interrupt_then_reset")
        self.assertEqual(self.said(), [0, 3, 0x08])

    def test_an_interrupt_without_a_handler_is_named(self):
        self.run_scenario("enable_interrupt_without_handler", time="8ms")
        self.assert_finding("mcu-reset", "warning", "__vector_13")


@needs_simavr
class Pins(AvrCase):
    source = "pins"

    def test_sbi_on_pinx_toggles_one_bit_of_any_port(self):
        self.run_scenario("toggle_one_bit", status=None)
        self.assertEqual(self.said(), [0x1C, 0x10, 0x14, 0x20])

    def test_writing_one_clears_that_flag_alone(self):
        self.run_scenario("clear_one_flag")
        self.assertEqual(self.said(), [7, 5, 4])

    def test_pinx_lags_by_a_cycle(self):
        self.run_scenario("read_own_output")
        self.assertEqual(self.said(), [0, 1])

    def test_int0_and_pin_changes_follow_a_button(self):
        for sense, counts in enumerate(([1, 1], [1, 2], [1, 1], [0, 1])):
            with self.subTest(sense=sense):
                self.run_scenario("count_edges", "--press", "PD2@10ms+10ms", value=sense)
                self.assertEqual(self.said(), [*counts, 2])

    def test_what_ends_a_power_down(self):
        for scenario in ("wake_by_int0", "wake_by_pin_change"):
            self.run_scenario(scenario, "--press", "PD2@10ms+10ms")
            self.assert_clean_stripes()
            self.simulate("--press", "PD3@10ms+10ms", "--button", "a=PD2", status=1)
            self.assertEqual(self.dots(), set())
        self.run_scenario("wake_by_int0", "--press", "PD2@10ms+10ms", value=2)
        self.assert_finding("peripheral-stopped", "warning", "edge on INT0")

    def test_the_panel_interrupts_through_dreq(self):
        for flags in ([], ["-DBY_CHANGE"]):
            self.build(None, None, *flags, source="request")
            self.simulate("--bus", "8080", module="lm3097", freq="8MHz", time="2s")
            picture = load_picture(self.scratch / "dots.png")
            self.assertEqual(len(self.dots()), picture.width * picture.height)
            self.simulate("--bus", "8080", "--pin", "DREQ=PD4", module="lm3097", freq="8MHz", time="2s")
            self.assertEqual(self.dots(), set())

    def test_the_usart_takes_its_pins(self):
        for enable, pin in ((0x08, "PD1"), (0x10, "PD0")):
            self.run_scenario("use_serial_pins_as_port", "--pin", f"RES={pin}", value=enable)
            self.assert_finding("pin-taken-over", "warning", f"RES is on {pin}, which the USART")
        self.run_scenario("use_serial_pins_as_port", "--pin", "RES=PD0", value=0x08, status=None)
        self.assertNotIn("pin-taken-over", self.codes())

    def test_a_port_can_switch_the_panels_supply(self):
        self.run_scenario("switch_supply", "--pin", "VDD=PC0")
        self.assertEqual(self.dots(), STRIPES)
        self.simulate("--pin", "VDD=PC1", status=None)
        self.assertEqual(self.dots(), set())

    def test_serial_frames_take_their_time(self):
        self.run_scenario("time_serial_frames")
        self.assertEqual(self.said(), [12])
        self.assertAlmostEqual(self.stopwatch_ns(), 2 * 11 * 16 * 104 * CYCLE_NS, delta=20 * CYCLE_NS)

    def test_a_read_must_wait_for_the_access_time(self):
        """The data takes 320 ns, and the synchroniser samples half a cycle before the IN."""
        for wait, freq, flags, severities in ((0, "16MHz", [], ["warning"]), (5, "16MHz", [], ["warning"]),
                                              (6, "16MHz", [], []), (3, "8MHz", [], ["note"]),
                                              (0, "16MHz", ["-DAGAIN"], [])):
            with self.subTest(wait=wait, flags=flags):
                self.build(None, wait, *flags, source="read")
                findings = self.simulate(module="lg12864b", freq=freq, status=None)["findings"]
                self.assertEqual([each["severity"] for each in findings if each["code"] == "short-read"], severities)

    def test_what_is_not_simulated_warns(self):
        self.run_scenario("use_what_is_missing")
        self.assert_finding("mcu-not-modelled", "warning", "ADC.*comparator.*IVSEL.*synchronous.*OSCCAL")
        self.assertEqual(self.said(), [0])
        self.build(None, 0x10, source="any_chip", mcu="attiny85")
        self.simulate(freq="8MHz")
        self.assert_finding("mcu-not-modelled", "warning", "USI")
        self.build(None, 7, source="any_chip", mcu="atmega32u4")
        self.simulate(freq="8MHz")
        self.assert_finding("mcu-not-modelled", "warning", "USB")


@needs_simavr
class Timers(AvrCase):
    source = "timers"

    def test_the_waves_on_a_pin(self):
        """With OCR0A at 99, the high and low times of each mode in ticks of 0.5 us."""
        modes = {0: (256, 256), 1: (198, 312), 2: (100, 100), 3: (100, 156), 5: (198, 198), 7: (100, 100)}
        for mode, ticks in modes.items():
            with self.subTest(mode=mode):
                self.run_scenario("wave", "--pin", "RES=PD6", "--record", "wires.vcd", value=mode, time="2ms",
                                  status=None)
                self.assertEqual(self.last_pulse("RES"), tuple(500000 * each for each in ticks))

    def last_pulse(self, name):
        text = (self.scratch / "wires.vcd").read_text()
        code = re.search(rf"\$var wire 1 (\S+) {name} ", text)[1]
        edges, now = [], 0
        for word in text.split("$enddefinitions")[1].split():
            if word.startswith("#"):
                now = int(word[1:])
            elif word[1:] == code:
                edges.append((now, word[0]))
        lengths = {level: end - start for (start, level), (end, _) in zip(edges[-3:], edges[-2:])}
        return lengths["1"], lengths["0"]

    def test_ctc_interrupts_each_millisecond(self):
        self.run_scenario("count_matches")
        self.assertEqual(self.said(), [20])

    def test_a_stopped_timer_keeps_its_count(self):
        self.run_scenario("hold_count")
        self.assertAlmostEqual(self.said()[0], 1502, delta=2)

    def test_pins_clock_and_capture(self):
        self.run_scenario("count_presses", "--press", "PD4@5ms+1ms,PD4@10ms+1ms,PD4@15ms+1ms")
        self.assertEqual(self.said(), [3])
        self.run_scenario("capture_press", "--pin", "RES=1", "--press", "PB0@10ms+1ms")
        self.assertAlmostEqual(self.said()[0], 10000 / 4, delta=2)


@needs_simavr
class OtherChips(AvrCase):
    def test_each_family_sleeps_wakes_and_draws(self):
        for mcu in ("atmega8", "atmega16", "atmega32a", "atmega128", "atmega48p", "atmega644pa", "atmega1284p",
                    "atmega1281", "atmega2560", "atmega32u4", "at90usb162", "attiny13", "attiny2313", "attiny84",
                    "attiny85"):
            with self.subTest(mcu=mcu):
                self.build(source="any_chip", mcu=mcu)
                self.simulate(freq="8MHz")
                self.assert_clean_stripes()

    def test_the_twi_of_each_pinout(self):
        for mcu, scl, sda in (("atmega8", "A5", "18"), ("atmega32", "PC0", "PC1"), ("atmega2560", "21", "D20"),
                              ("atmega32u4", "3", "2")):
            with self.subTest(mcu=mcu):
                self.build(source="twi", mcu=mcu)
                self.pins = ["--pin", f"SCL={scl}", "--pin", f"SDA={sda}"]
                self.simulate()
                self.assert_clean_stripes()

    def test_a_pin_of_the_jtag_port_is_pointed_out(self):
        self.build(source="any_chip", mcu="atmega32")
        self.simulate("--pin", "RES=PC5", "--strict", freq="8MHz")
        self.assert_finding("pin-taken-over", "note", "RES is on PC5, which JTAG")
        self.simulate("--pin", "RES=PC6", freq="8MHz")
        self.assertNotIn("pin-taken-over", self.codes())

    def test_the_megas_later_pin_change_groups(self):
        self.build(source="mega_button", mcu="atmega2560")
        for pin, wakes in (("A9", 1), ("PJ0", 2), ("A8", None)):
            self.simulate("--press", f"{pin}@5ms+50ms", time="10ms", status=1)
            self.assertEqual(self.said(), [wakes] if wakes else [])


@needs_simavr
class Statements(AvrCase):
    """Registers and bits are named as in avr-libc, which has them from each chip's datasheet."""

    def run_statements(self, mcu, statements, *arguments, flags=(), time="5ms"):
        self.build(None, statements, *flags, source="statements", mcu=mcu)
        return self.simulate(*arguments, freq="8MHz", time=time, status=None)

    def assert_gaps(self, gaps):
        """Each is chips, statements, and what must be named, or None if nothing must."""
        for chips, statements, named in gaps:
            for mcu in chips.split():
                with self.subTest(mcu=mcu, statements=statements):
                    self.run_statements(mcu, statements)
                    if named:
                        self.assert_finding("mcu-not-modelled", "warning", named)
                    else:
                        self.assertNotIn("mcu-not-modelled", self.codes())

    def test_each_family_warns_of_what_it_lacks(self):
        self.assert_gaps((
            ("atmega16 atmega128", "TCCR0 = _BV(FOC0)", "forced"),
            ("atmega8", "TCCR1A = _BV(FOC1B)", "forced"),
            ("atmega8 atmega128", "TCCR2 = _BV(FOC2)", "forced"),
            ("atmega128 attiny84 attiny2313", "TCCR1C = _BV(FOC1A)", "forced"),
            ("atmega128 atmega32u4", "TCCR3C = _BV(FOC3A)", "forced"),
            ("atmega2560", "TCCR4C = _BV(FOC4A)", "forced"),
            ("atmega2560", "TCCR5C = _BV(FOC5A)", "forced"),
            ("attiny13", "TCCR0B = _BV(FOC0A)", "forced"),
            ("attiny85", "GTCCR = _BV(FOC1A)", "forced"),
            ("atmega32", "SPMCR = _BV(BLBSET) | _BV(SPMIE)", "fuse.*SPM interrupt"),
            ("atmega128", "SPMCSR = _BV(BLBSET) | _BV(SPMIE); SFIOR = _BV(TSM)", "fuse.*SPM interrupt.*TSM"),
            ("attiny13 attiny84 attiny85", "GTCCR = _BV(TSM)", "TSM"),
            ("attiny85", "SPMCSR = _BV(RFLB); SPMCSR = _BV(PGERS); EECR = _BV(EEPM0)", "fuse.*self-prog.*split"),
            ("attiny13 at90usb162", "TCCR0A = _BV(COM0A0)", "output pin"),
            ("attiny84 at90usb162", "TIMSK1 = _BV(ICIE1)", "capture pin"),
            ("attiny2313", "TIMSK = _BV(ICIE1)", "capture pin"),
            ("at90usb162", "PCMSK1 = 1", "PCINT8"),
            ("atmega1280 atmega1281", "TIMSK2 = _BV(OCIE2B)", "second compare"),
            ("atmega1280", "TCCR2A = _BV(COM2B0)", "second compare"),
            ("atmega1281 atmega128rfa1", "TIMSK4 = _BV(TOIE4); TIMSK5 = _BV(TOIE5)", "Timer 4.*Timer 5"),
            ("atmega2560", "TIMSK4 = TIMSK5 = 1; TCCR2A = _BV(COM2B0); TIMSK2 = _BV(OCIE2B)", None)))

    def test_the_comparator_warns_unless_it_is_only_switched_off(self):
        chips = "atmega8 atmega328p atmega2560 attiny85"
        self.assert_gaps(((chips, "loop_until_bit_is_set(ACSR, ACO)", "comparator"),
                          (chips, "kept = ACSR", "comparator"),
                          (chips, "ACSR = _BV(ACIE)", "comparator"),
                          (chips, "ACSR &= ~_BV(ACIE); ACSR |= _BV(ACD)", None),
                          ("atmega328p", "ACSR = _BV(ACIC)", "comparator")))

    def test_a_slave_warns_and_a_master_does_not(self):
        chips, listen = "atmega8 atmega328p", "TWCR = _BV(TWEN) | _BV(TWEA)"
        self.assert_gaps(((chips, "SPCR = _BV(SPE); loop_until_bit_is_set(SPSR, SPIF)", "SPI as a slave"),
                          (chips, "SPCR = _BV(SPE) | _BV(SPIE)", "SPI as a slave"),
                          (chips, "DDRB |= _BV(PB2); SPCR |= _BV(SPE); SPCR |= _BV(MSTR); kept = SPSR", None),
                          (chips, f"TWAR = 8 << 1; {listen}", "TWI as a slave"),
                          (chips, f"{listen}; TWAR = 8 << 1", "TWI as a slave"),
                          (chips, listen, None)))

    def test_int2_is_on_pb2_of_the_40_pin_chips(self):
        """It says whether a falling edge has set the flag."""
        statements = ("EICRA = _BV(ISC21); UCSR0B = _BV(TXEN0); __builtin_avr_delay_cycles(24000); "
                      "UDR0 = '0' + !!(EIFR & _BV(INTF2))")
        for mcu in ("atmega164p", "atmega324p", "atmega324a", "atmega644p", "atmega1284p"):
            for pin, flag in (("PB2", 1), ("PB3", 0)):
                with self.subTest(mcu=mcu, pin=pin):
                    self.run_statements(mcu, statements, "--press", f"{pin}@1ms+1ms")
                    self.assertEqual(self.said(), [flag])

    def test_wdton_acts_in_whichever_fuse_holds_it(self):
        for mcu, fuses in (("attiny13", "{}, 0xFF"), ("atmega8", "0xFF, {}"), ("atmega128", "0xFF, 0xFF, {}")):
            for byte, resets in (("(uint8_t)FUSE_WDTON", True), ("0xFF", False)):
                with self.subTest(mcu=mcu, byte=byte):
                    self.run_statements(mcu, "", flags=[f"-DWITH_FUSES={fuses.format(byte)}"], time="20ms")
                    self.assertEqual("mcu-reset" in self.codes(), resets)
