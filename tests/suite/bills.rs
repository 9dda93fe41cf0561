//! Price files, and what plans cost under them.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use wattshop::catalog::MODELS;
use wattshop::energy::TimeUnit::{Hours, Minutes};
use wattshop::prelude::*;

use crate::support::{Sandbox, public_data};

fn series(text: &str, change: impl FnOnce(&mut SeriesOptions)) -> wattshop::Result<Series> {
    let mut options = SeriesOptions::default();
    change(&mut options);
    Series::read_prices(Sandbox::new().write("p.csv", text).path("p.csv"), &options)
}

fn berlin(options: &mut SeriesOptions) {
    options.time_zone = Some("Europe/Berlin".into());
}

#[test]
fn series_in_any_order_step_and_unit_give_prices_per_kwh() {
    for (text, step) in [
        ("time,price\n2024-01-15 00:00,0.25\n2024-01-15 01:00,-0.05\n", 60.0),
        ("time,price\n2024-01-15T00:30:00Z,-0.05\n2024-01-15T00:00:00Z,0.25\n", 30.0),
        ("2024-01-15T00:00+01:00,0.25\n2024-01-15T00:15+01:00,-0.05\n", 15.0),
        (
            "Exported prices\n\nZeit;Preis [€/MWh];Menge\n15.01.2024 00:00;250,00;7\n15.01.2024 01:00;−50;8\nSource: an exchange\n",
            60.0,
        ),
        ("Price (ct/kWh),Date,Start\n25,15/01/2024,23:00\n-5,16/01/2024,00:00\n", 60.0),
        ("Start\tp/kWh\nJan 15, 2024 11:30 AM\t25\nJan 15, 2024 12:00 PM\t-5\n", 30.0),
    ] {
        assert_eq!(
            series(text, |_| {})
                .and_then(|series| series.tariff(Minutes, None))
                .map_err(|error| error.to_string()),
            Ok(Tariff::new(step, [0.25, -0.05])),
            "{text}"
        );
    }
}

#[test]
fn both_clock_changes_keep_every_hour_once() {
    let rows = |day: &str, hours: &[u8], backwards: bool| {
        let mut rows: Vec<String> =
            hours.iter().enumerate().map(|(i, hour)| format!("{day} {hour:02}:00,0.{}\n", i + 1)).collect();
        if backwards {
            rows.reverse();
        }
        format!("time,price\n{}", rows.concat())
    };
    for backwards in [false, true] {
        for text in
            [rows("2024-10-27", &[1, 2, 2, 3], backwards), rows("2024-03-31", &[0, 1, 3, 4], backwards)]
        {
            assert_eq!(
                series(&text, berlin).unwrap().tariff(Hours, None).unwrap().prices,
                [0.1, 0.2, 0.3, 0.4]
            );
            assert!(
                series(&text, |_| {})
                    .and_then(|series| series.tariff(Hours, None))
                    .unwrap_err()
                    .to_string()
                    .contains("--time-zone")
            );
        }
    }
    let autumn = series(&rows("2024-10-27", &[1, 2, 2, 3], false), berlin).unwrap();
    assert!(autumn.clone().starting_at("2024-10-27 02:00").unwrap_err().to_string().contains("offset"));
    assert_eq!(
        autumn.starting_at("2024-10-27T02:30+01:00").unwrap().tariff(Hours, None).unwrap(),
        Tariff::new(0.5, [0.3, 0.4, 0.4])
    );
}

#[test]
fn a_daily_tariff_repeats_by_the_local_clock() {
    let tariff = series("from,price\n22:00,0.1\n06:00,0.3\n", berlin).unwrap();
    assert_eq!(
        tariff.clone().starting_at("05:00").unwrap().tariff(Hours, Some(2.0)).unwrap().prices,
        [0.1, 0.3]
    );
    let long_night =
        tariff.clone().starting_at("2024-10-26 21:00").unwrap().tariff(Hours, Some(11.0)).unwrap().prices;
    assert_eq!(long_night, [&[0.3][..], &[0.1; 9], &[0.3]].concat());
    assert!(tariff.tariff(Hours, None).unwrap_err().to_string().contains("horizon"));
}

#[test]
fn holes_early_ends_and_doubts_are_errors() {
    for (text, expected) in [
        (
            "time,price\n2024-01-15 00:00,0.2\n2024-01-15 01:00,-\n2024-01-15 02:00,0.2\n",
            "row 3: the series has a hole: no value for 2024-01-15T01:00",
        ),
        (
            "time,price\n2024-01-15 00:00,\n2024-01-15 01:00,0.2\n2024-01-15 02:00,0.2\n",
            "no value for 2024-01-15T00:00",
        ),
        (
            "time,price\n2024-01-15 00:00,0.2\n2024-01-15 01:00,0.2\n2024-01-15 03:00,0.2\n",
            "no value for 2024-01-15T02:00",
        ),
        ("time,price\n2024-01-15 00:00,0.2\n2024-01-15 01:00,0.2\n", "ends too early"),
        ("time,price\n2024-01-15 00:00,80\n2024-01-15 01:00,70\n", "--price-unit"),
        ("time,price\n01/02/2024 00:00,0.2\n01/02/2024 01:00,0.2\n", "--date-order"),
        (
            "time,north,south\n2024-01-15 00:00,0.2,0.3\n2024-01-15 01:00,0.2,0.3\n",
            "--price-column and a part of its heading:\n  north\n  south",
        ),
        ("time,price\n2024-01-15 00:00,0,2\n2024-01-15 01:00,0,2\n", "p.csv"),
        ("from,to,price\n06:00,21:00,0.3\n22:00,06:00,0.1\n", "row 2: the tariff has a hole"),
    ] {
        let message =
            series(text, |_| {}).and_then(|series| series.tariff(Hours, Some(3.0))).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn every_model_with_power_data_is_billed_and_the_other_refuses() {
    let folder = Sandbox::new();
    folder.write("p.csv", "time,price\n00:00,0.5\n").write("c.csv", "time,gCO2/kWh\n00:00,200\n");
    for model in MODELS {
        let run = folder.write("a.toml", model.example).run("solve a.toml --iterations 100 --prices p.csv --carbon c.csv --demand-charge 2 --json --report a.html");
        if model.name == "batch-maintenance" {
            run.fails(2, &["no power data", "--prices"]);
            continue;
        }
        let result = run.succeeds().json();
        let line = |key: &str| result["bill"][key].as_f64().unwrap();
        assert_relative_eq!(line("cost"), 0.5 * line("energy") + 2.0 * line("peak"), max_relative = 1e-9);
        assert_relative_eq!(line("co2"), 0.2 * line("energy"), max_relative = 1e-9);
        let page = folder.read("a.html");
        assert!(page.find("Price (per kWh)").unwrap() < page.rfind("Power (kW)").unwrap());
    }
}

#[test]
fn planning_for_cost_or_carbon_moves_the_work_and_check_agrees() {
    let folder = Sandbox::new();
    folder
        .write("a.toml", JobShop::example().to_toml().unwrap())
        .write("p.csv", "time,price\n06:00,0.4\n10:00,0.1\n")
        .write("c.csv", "time,kg/kWh\n06:00,0.6\n10:00,0.1\n");
    for (objective, line) in [("cost", "cost"), ("carbon", "co2")] {
        let flags = "--prices p.csv --carbon c.csv --start 2024-05-06T06:00 --horizon 600 --json";
        let solved = folder
            .run(&format!("solve a.toml --objective {objective} --iterations 30000 --threads 2 {flags}"))
            .succeeds();
        let result = solved.json();
        assert_relative_eq!(
            result["objective"].as_f64().unwrap(),
            result["bill"][line].as_f64().unwrap(),
            max_relative = 1e-9
        );
        assert!(
            result["schedule"].as_array().unwrap().iter().all(|slot| slot["start"].as_f64() >= Some(240.0))
        );
        assert!(
            ["fastest", "least_energy"]
                .iter()
                .all(|rival| result["savings"][rival]["saving"].as_f64() > Some(0.0))
        );
        assert_eq!(
            folder
                .write("plan.json", &solved.stdout)
                .run(&format!("check a.toml plan.json {flags}"))
                .succeeds()
                .json()["objective"],
            result["objective"]
        );
    }
    folder.run("solve a.toml --objective cost").fails(2, &["--prices"]);
    folder
        .run("solve a.toml --objective cost --prices p.csv --horizon 600 --method hybrid")
        .fails(2, &["`hybrid` cannot honour --objective cost"]);
}

#[test]
#[ignore = "needs the public data"]
fn the_public_price_files_read_as_they_are() {
    let read = |file: &str, column: &str| {
        let mut options = SeriesOptions::default();
        options.column = Some(column.into());
        let reader = if file.starts_with("gb") { Series::read_carbon } else { Series::read_prices };
        reader(public_data("prices").join(format!("{file}.csv")), &options)
            .unwrap()
            .tariff(Hours, None)
            .unwrap()
    };
    let autumn = read("smard_hour_dst_autumn_2024", "Deutschland").prices;
    assert_eq!(autumn.len(), 73);
    assert_abs_diff_eq!(autumn[26..28], [0.08223, 0.08043], epsilon = 1e-12);
    assert_eq!(read("smard_hour_dst_spring_2024", "Deutschland").prices.len(), 71);
    assert!(
        read("smard_hour_week_negative_2024-05-06", "Deutschland").prices.iter().any(|&price| price < 0.0)
    );
    assert_eq!(read("smard_hour_week_2024-01-15", "Belgien").prices.len(), 168);
    assert!(
        read("smard_hour_thousands_2024-08-29", "Ungarn")
            .prices
            .iter()
            .chain(&read("smard_hour_thousands_2024-08-29", "Slowenien").prices)
            .any(|&price| price > 1.0)
    );
    assert_eq!(
        (
            read("smard_quarterhour_2024-01-15", "Italien").step,
            read("smard_quarterhour_2024-01-15", "Deutschland").step
        ),
        (0.25, 1.0)
    );
    let carbon = read("gb_carbon_2019-01", "Actual");
    assert_eq!((carbon.step, carbon.prices[0]), (0.5, 0.112));
}
