"""Drives a real kernel through what a user does in a cell."""

import json
import re
import sys
import tempfile
import time
import tomllib
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from session import start_session  # noqa: E402

ROOT = Path(__file__).resolve().parent.parent.parent
LARGE_SHOP = "job_shop::Generator::new(30, 10, 10).generate(1)?"


class Reply:
    def __init__(self, content, messages):
        self.status = content["status"]
        self.error = content.get("evalue")
        self.messages = messages

    def of(self, *kinds):
        return [message["content"] for message in self.messages if message["msg_type"] in kinds]

    @property
    def result(self):
        return self.of("execute_result")[0]["data"]

    @property
    def text(self):
        return self.result["text/plain"]


class InACell(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.session = cls.enterClassContext(start_session(cls.folder))
        cls.client = cls.session.client
        cls.client.execute_interactive("use wattshop::prelude::*;", timeout=300)

    def send(self, code, watch=lambda message: None):
        messages = []

        def keep(message):
            messages.append(message)
            watch(message)

        return Reply(self.client.execute_interactive(code, output_hook=keep, timeout=300)["content"], messages)

    def ok(self, code, **options):
        reply = self.send(code, **options)
        self.assertEqual(reply.status, "ok", reply.of("error"))
        return reply

    def test_polars_filters_sorts_groups_and_joins(self):
        self.ok("""
            use polars::prelude::*;
            let runs = df!("machine" => ["saw", "mill", "saw", "oven"], "hours" => [1.0, 2.0, 3.0, 0.1])?;
            let powers = df!("machine" => ["mill", "saw"], "kW" => [10.0, 4.0])?;
        """)
        reply = self.ok("""
            let energy = runs.clone().lazy()
                .filter(col("hours").gt(lit(0.5)))
                .inner_join(powers.clone().lazy(), col("machine"), col("machine"))
                .group_by([col("machine")])
                .agg([(col("hours") * col("kW")).sum().alias("kWh")])
                .sort(["kWh"], Default::default())
                .collect()?;
            energy
        """)
        self.assertEqual(reply.text.split()[:6], ["machine", "kWh", "saw", "16", "mill", "20"])
        self.assertIn("<table>", reply.result["text/html"])
        self.assertEqual(self.ok('runs.inner_join(&powers, ["machine"], ["machine"])?.height()').text, "3")
        self.assertEqual(self.ok('Table::new("Ours", energy.clone()).frame().height()').text, "2")

    def test_a_long_frame_is_cut_and_its_text_stays_text(self):
        reply = self.ok(
            'df!("n" => (1..=1000).collect::<Vec<i32>>(), "name" => vec!["<b>EVCXR_BEGIN_CONTENT x"; 1000])?'
        )
        firsts = [line.split()[0] for line in reply.text.splitlines()[1:-1]]
        self.assertEqual(firsts, [*map(str, range(1, 11)), "…", *map(str, range(991, 1001))])
        self.assertIn("1000 rows × 2 columns", reply.text)
        self.assertIn("&lt;b&gt;EVCXR_BEGIN_CONTENT x", reply.result["text/html"])

    def test_plotters_draws(self):
        reply = self.ok("""
            use plotters::prelude::*;
            evcxr_figure((300, 200), |root| {
                let mut chart = ChartBuilder::on(&root).caption("Squares", ("sans-serif", 20))
                    .build_cartesian_2d(0..5, 0..25)?;
                chart.configure_mesh().draw()?;
                chart.draw_series(LineSeries::new((0..=5).map(|x| (x, x * x)), &RED))?;
                Ok(())
            })
        """)
        self.assertRegex(reply.result["text/html"], r"(?s)<svg.*Squares.*<polyline")

    def test_rand_serde_and_approx_work(self):
        self.ok("""
            use rand::{RngExt, SeedableRng};
            let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
            let mean = (0..10_000).map(|_| rng.random::<f64>()).sum::<f64>() / 10_000.0;
            #[derive(serde::Serialize, serde::Deserialize)]
            struct Meter { power: f64 }
        """)
        self.ok("approx::assert_abs_diff_eq!(mean, 0.5, epsilon = 0.02);")
        reply = self.ok('println!("{}", serde_json::to_string(&Meter { power: 2.5 })?);')
        self.assertEqual(json.loads(reply.of("stream")[0]["text"]), {"power": 2.5})

    def test_types_need_not_be_written_out(self):
        self.ok("""
            let powers_of = std::collections::HashMap::from([("saw", 4.0)]);
            let of_saw = powers_of.get("saw").copied();
            let frames = vec![JobShop::example().to_tables()?[0].frame().clone()];
            let first = frames.first().cloned();
            let text = serde_json::to_string(&[1])?;
        """)
        self.assertEqual(self.ok("let two = 1 + 1; two").text, "2")

    def test_the_type_of_a_thread_local_is_inferred(self):
        self.ok("mod meter { thread_local!(pub static READING: u32 = const { 41 }); }")
        self.assertEqual(self.ok("let read = meter::READING.with(|n| *n); read + 1").text, "42")

    def test_the_crates_have_the_locked_versions(self):
        locked = {(p["name"], p["version"]) for p in tomllib.loads((ROOT / "Cargo.lock").read_text())["package"]}
        version = self.ok("polars::VERSION").text.strip('"')
        self.assertIn(("polars", version), locked)

    def test_dep_adds_another_crate(self):
        crate = self.folder / "meter"
        (crate / "src").mkdir(parents=True)
        (crate / "Cargo.toml").write_text('[package]\nname = "meter"\nversion = "1.0.0"\nedition = "2024"\n')
        (crate / "src/lib.rs").write_text("pub fn reading() -> u32 { 41 }")
        self.ok(':dep meter = { path = "meter" }\nlet reading = meter::reading();\nlet small = JobShop::example();')
        self.assertEqual(self.ok("reading + small.jobs.len().min(1) as u32").text, "42")

    def test_outputs_keep_their_order_and_have_plain_text(self):
        reply = self.ok("""
            Table::facts("Meter", [("power", "3")]).evcxr_display();
            print!("no end of line");
            Chart::new("x", "y").line("rise", [(0.0, 0.0), (1.0, 1.0)]).figure("A rise")?
        """)
        table, printed, figure = reply.of("display_data", "stream", "execute_result")
        self.assertEqual(table["data"]["text/plain"].split(), ["Meter", "power", "3"])
        self.assertEqual(printed["text"], "no end of line")
        self.assertIn("<svg", figure["data"]["image/svg+xml"])
        self.assertIn("A rise", figure["data"]["text/plain"])

    def test_a_value_that_takes_a_variable_shows_itself_and_no_value_shows_nothing(self):
        self.assertIn("text/html", self.ok('let moved = df!("a" => [1])?; Table::new("Moved", moved)').result)
        self.assertEqual(self.ok('let words = vec!["a".to_owned()]; Some(words)').text, 'Some(["a"])')
        self.assertEqual(self.ok("for _ in 0..2 {}").of("execute_result"), [])

    def test_nothing_printed_is_lost(self):
        reply = self.ok('for n in 0..400 { println!("{n}"); eprintln!("{n}"); }')
        for name in ("stdout", "stderr"):
            text = "".join(stream["text"] for stream in reply.of("stream") if stream["name"] == name)
            self.assertEqual(text.split(), [str(n) for n in range(400)])

    def test_failures_are_errors_and_spare_the_variables(self):
        self.ok("let spared = 7;")
        failures = {
            'panic!("no power");': "no power",
            "assert!(spared < 0);": "spared < 0",
            '"x".parse::<u8>()?;': "invalid digit",
            'JobShop::read("missing.toml")?': "missing.toml",
            'let wrong: u8 = "";': "mismatched types",
        }
        for code, words in failures.items():
            reply = self.send(code)
            self.assertEqual(reply.status, "error", code)
            self.assertIn(words, reply.error)
            self.assertEqual(len(reply.of("error")), 1)
        self.ok('let _ = std::panic::catch_unwind(|| panic!("caught"));')
        self.assertEqual(self.ok("spared").text, "7")

    def test_an_error_stops_run_all(self):
        requests = [self.client.execute(code) for code in ("assert!(false);", "1")]
        replies = [self.client.get_shell_msg(timeout=300) for _ in requests]
        self.assertEqual([reply["content"]["status"] for reply in replies], ["error", "aborted"])

    def test_a_solver_shows_progress_and_stops_with_its_best_plan(self):
        self.ok(f"let kept = 7; let shop = {LARGE_SHOP};")
        seen = []

        def stop_at_progress(message):
            if "best" in message["content"].get("data", {}).get("text/plain", "") and not seen:
                seen.append(message["content"]["data"]["text/plain"])
                self.session.manager.interrupt_kernel()

        code = "let outcome = job_shop::Search::default().solve(&shop, Budget::seconds(250.0))?;"
        self.ok(code, watch=stop_at_progress)
        self.assertRegex(seen[0], r"job-shop by search: \d+ s, best \d")
        time.sleep(0.2)
        self.assertEqual(self.ok("(kept, outcome.stop_reason)").text, "(7, Interrupted)")
        self.ok("job_shop::evaluate(&shop, &outcome.plan, job_shop::Objective::Energy)?;")
        again = self.ok("job_shop::Search::default().solve(&shop, Budget::iterations(100))?.stop_reason")
        self.assertEqual(again.text, "IterationLimit")

    def test_only_a_second_press_ends_a_cell(self):
        self.ok("let lost = 1; fn kept() -> u8 { 5 }")
        beats_after_press = []

        def press(message):
            text = message["content"].get("text", "")
            if re.fullmatch(r"(0|10)\n", text):
                self.session.manager.interrupt_kernel()
            beats_after_press.extend(text.split())

        code = 'for n in 0u64.. { println!("{n}"); std::thread::sleep(std::time::Duration::from_millis(100)); }'
        reply = self.send(code, watch=press)
        self.assertIn("10", beats_after_press)
        self.assertIn("variables are lost", reply.error)
        self.assertEqual(self.ok("kept()").text, "5")
        self.assertEqual(self.send("lost").status, "error")

    def test_completion_knows_the_library(self):
        self.assertIn("example()", self.client.complete("JobShop::exa", reply=True, timeout=300)["content"]["matches"])


class WithoutEvcxr(unittest.TestCase):
    def test_completion_and_a_cell_say_that_evcxr_did_not_start(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "evcxr.toml").write_text("this is no TOML")
        with start_session(folder, variables={"RUST_LIB_BACKTRACE": "0"}) as session:
            completion = session.client.complete("Job", reply=True, timeout=300)["content"]
            (error,) = session.run("1", "the cell")
        self.assertIn("evcxr has ended", completion["evalue"])
        self.assertIn("evcxr has ended", error["evalue"])
