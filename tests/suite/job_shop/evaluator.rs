use approx::assert_relative_eq;
use wattshop::energy::{Tariff, TimeUnit};
use wattshop::job_shop::{Job, Machine, Mode, Objective, Plan, Slot, evaluate};
use wattshop::prelude::*;

/// One job of four one-hour operations at 10 kW, on a machine that idles at 2 kW and may go off once.
fn shop() -> JobShop {
    let mut machine = Machine::new("M", 2.0);
    (machine.switch_energy, machine.switch_time, machine.max_switches) = (Some(3.0), 2.0, Some(1));
    let mut shop = JobShop::new(vec![machine], vec![Job::new("J", vec![vec![Mode::new("M", 1.0, 10.0)]; 4])]);
    shop.facility_power = 1.0;
    shop
}

fn plan(starts: [f64; 4]) -> Plan {
    Plan::new((1..).zip(starts).map(|(operation, start)| Slot::new("J", operation, "M", start, start + 1.0)))
}

/// Gaps of 1, 3 and 5 hours.
const STARTS: [f64; 4] = [1.0, 3.0, 7.0, 13.0];

#[test]
fn open_gaps_go_off_where_that_saves_most_and_stated_ones_are_kept() {
    let parts = |plan: &Plan| {
        evaluate(&shop(), plan, Objective::Energy).unwrap().parts().map(|part| part.1).collect::<Vec<_>>()
    };
    let mut plan = plan(STARTS);
    assert_eq!(parts(&plan), [40.0, 14.0, 2.0 * (1.0 + 3.0), 3.0]);
    plan.schedule[2].gap_before = Some(Pause::Off);
    assert_eq!(parts(&plan), [40.0, 14.0, 2.0 * (1.0 + 5.0), 3.0]);
}

#[test]
fn times_follow_the_time_unit_and_switch_energy_does_not() {
    let mut shop = shop();
    shop.time_unit = TimeUnit::Minutes;
    shop.machines[0].switch_energy = Some(0.1);
    assert_relative_eq!(
        evaluate(&shop, &plan(STARTS), Objective::Energy).unwrap().total(),
        (40.0 + 14.0 + 8.0) / 60.0 + 0.1
    );
}

#[test]
fn a_switch_is_priced_over_the_end_of_its_gap_or_at_the_restart() {
    let mut shop = shop();
    let mut tariff = Tariff::new(1.0, (0..14).map(f64::from));
    tariff.demand_charge = 2.0;
    shop.tariff = Some(tariff);
    let costs = evaluate(&shop, &plan(STARTS), Objective::Cost).unwrap();
    assert_eq!(costs.get("switching"), Some(3.0 * (11.0 + 12.0) / 2.0));
    assert_eq!(costs.get("processing"), Some(10.0 * (1.0 + 3.0 + 7.0 + 13.0)));
    assert_eq!(costs.get("demand_charge"), Some(2.0 * 11.0));
    (shop.machines[0].switch_time, shop.machines[0].switch_energy) = (0.0, Some(5.0));
    let costs = evaluate(&shop, &plan(STARTS), Objective::Cost).unwrap();
    assert_eq!((costs.get("switching"), costs.get("demand_charge")), (Some(5.0 * 13.0), Some(22.0)));
}

#[test]
fn each_broken_rule_is_named() {
    let broken = |change: fn(&mut JobShop, &mut Plan)| {
        let (mut shop, mut plan) = (shop(), plan(STARTS));
        change(&mut shop, &mut plan);
        evaluate(&shop, &plan, Objective::Energy).unwrap_err().to_string()
    };
    assert!(broken(|_, plan| drop(plan.schedule.pop())).contains("operation 4 of `J` is scheduled 0 times"));
    assert!(broken(|_, plan| plan.schedule[0].operation = 0).contains("count from 1"));
    assert!(broken(|_, plan| plan.schedule[0].machine = "N".into()).contains("cannot run on `N`"));
    assert!(broken(|_, plan| plan.schedule[0].end = 1.5).contains("lasts 0.5"));
    assert!(broken(|_, plan| plan.schedule[0].start = f64::NAN).contains("lasts"));
    assert!(broken(|_, changed| *changed = plan([-1.0, 3.0, 7.0, 13.0])).contains("before time 0"));
    assert!(broken(|_, changed| *changed = plan([1.0, 1.5, 7.0, 13.0])).contains("overlap on `M`"));
    assert!(
        broken(|_, changed| *changed = plan([3.0, 1.0, 7.0, 13.0])).contains("before the previous one ends")
    );
    assert!(
        broken(|_, plan| plan.schedule[1].gap_before = Some(Pause::Off))
            .contains("less than its switch_time")
    );
    assert!(
        broken(|_, plan| plan.schedule[2..].iter_mut().for_each(|slot| slot.gap_before = Some(Pause::Off)))
            .contains("max_switches is 1")
    );
    assert!(broken(|shop, _| shop.horizon = Some(13.5)).contains("horizon of 13.5"));
    assert!(broken(|shop, _| shop.power_limit = Some(10.5)).contains("reaches 11 kW"));
}

#[test]
fn the_profile_and_the_chart_show_the_same_plan() {
    let (shop, plan) = (shop(), plan(STARTS));
    assert_relative_eq!(
        plan.power_profile(&shop).unwrap().energy(),
        evaluate(&shop, &plan, Objective::Energy).unwrap().total()
    );
    let chart = plan.gantt(&shop).unwrap();
    assert!(
        ["Standby: 4 to 7 h", "Off: 8 to 11 h", "Switching: 11 to 13 h", "Power (kW)"]
            .iter()
            .all(|text| chart.svg().contains(text))
    );
}

#[test]
fn check_bills_the_open_gaps_as_it_costed_them() {
    // Most of the longest gap is free, so the second goes off instead.
    let mut shop = shop();
    shop.tariff = Some(Tariff::new(
        1.0,
        (0..14).map(|hour| {
            if (11..13).contains(&hour) {
                1.0
            } else if (8..11).contains(&hour) {
                0.0
            } else {
                0.9
            }
        }),
    ));
    let folder = crate::support::Sandbox::new();
    shop.write(folder.path("shop.toml")).unwrap();
    folder.write("plan.json", serde_json::to_string(&plan(STARTS)).unwrap());
    let checked = folder.run("check shop.toml plan.json --objective cost --json").succeeds().json();
    let gaps = [1, 2, 3].map(|slot| checked["schedule"][slot]["gap_before"].as_str().unwrap());
    assert_eq!(gaps, ["idle", "off", "idle"]);
    let by_hand = 0.9 * (40.0 + 9.0 + 2.0 + 3.0) + 2.0 + 2.0 * 2.0;
    assert_relative_eq!(checked["objective"].as_f64().unwrap(), by_hand, max_relative = 1e-12);
    assert_relative_eq!(checked["bill"]["cost"].as_f64().unwrap(), by_hand, max_relative = 1e-12);
}
