use wattshop::job_shop::{Generator, Gep, Hybrid, Job, Machine, Mode, Objective, Plan, Rule, Slot, retime};
use wattshop::prelude::*;

use crate::support::Sandbox;

#[test]
fn the_classic_rules_order_one_machine_as_their_names_say() {
    let job = |name: &str, time| Job::new(name, vec![vec![Mode::new("M", time, 1.0)]]);
    let shop = JobShop::new(
        vec![Machine::new("M", 0.0)],
        vec![job("middle", 2.0), job("long", 3.0), job("short", 1.0)],
    );
    let starts = |rule| {
        Rule::classic(rule)
            .unwrap()
            .apply(&shop, Objective::Energy)
            .unwrap()
            .plan
            .schedule
            .iter()
            .map(|slot| slot.start)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [starts("spt"), starts("lpt"), starts("fifo")],
        [[1.0, 3.0, 0.0], [3.0, 0.0, 5.0], [0.0, 2.0, 5.0]]
    );
}

#[test]
fn evolution_beats_the_classic_rules_and_the_hybrid_beats_evolution() {
    for seed in 0..4 {
        let shop = Generator::new(8, 5, 5).generate(seed).unwrap();
        let budget = Budget::iterations(25).seed(seed);
        let evolved = Gep::default().solve(&shop, budget.clone().threads(1)).unwrap();
        assert_eq!(evolved.plan, Gep::default().solve(&shop, budget.clone().threads(3)).unwrap().plan);
        for name in Rule::classics() {
            assert!(
                evolved.objective
                    < Rule::classic(name).unwrap().apply(&shop, Objective::Energy).unwrap().objective
            );
        }
        let hybrid = Hybrid::default().solve(&shop, budget).unwrap();
        assert!(hybrid.objective < evolved.objective);
        assert!(hybrid.plan.schedule.iter().zip(&evolved.plan.schedule).all(|(a, b)| a.machine == b.machine));
    }
}

#[test]
fn retiming_widens_a_gap_to_switch_off() {
    let mut oven = Machine::new("oven", 10.0);
    (oven.switch_energy, oven.switch_time) = (Some(1.0), 5.0);
    let route = [("oven", 1.0), ("bench", 4.0), ("oven", 1.0)]
        .map(|(machine, time)| vec![Mode::new(machine, time, 0.0)]);
    let mut shop = JobShop::new(vec![oven, Machine::new("bench", 0.0)], vec![Job::new("J", route.into())]);
    shop.facility_power = 2.0;
    let early = Plan::new([
        Slot::new("J", 1, "oven", 0.0, 1.0),
        Slot::new("J", 2, "bench", 1.0, 5.0),
        Slot::new("J", 3, "oven", 5.0, 6.0),
    ]);
    assert_eq!(retime(&shop, &early, Budget::iterations(100)).unwrap().objective, 2.0 * 7.0 + 1.0);
}

#[test]
fn a_saved_rule_gives_the_same_plan_and_works_on_another_shop() {
    let folder = Sandbox::new();
    for seed in [1, 2] {
        folder.write(&format!("{seed}.toml"), folder.run(&format!("generate job-shop --seed {seed}")).stdout);
    }
    let evolved = folder
        .run("solve 1.toml --method gep --iterations 10 --save-rule rule.toml --json")
        .succeeds()
        .json();
    let applied = folder.run("solve 1.toml --method gep --rule rule.toml --json").succeeds().json();
    assert_eq!(evolved["schedule"], applied["schedule"]);
    assert_eq!(
        folder.run("solve 2.toml --method hybrid --rule rule.toml --json").succeeds().json()["rule"],
        evolved["rule"]
    );
    folder
        .write("bad.toml", "routing = 'time'\nsequencing = 'wrok_left * (2'")
        .run("solve 1.toml --method gep --rule bad.toml")
        .fails(2, &["bad.toml: line 2", "did you mean `work_left`?"]);
    assert!(Rule::new(&"(".repeat(100_000), "time").unwrap_err().to_string().contains("too long"));
}
