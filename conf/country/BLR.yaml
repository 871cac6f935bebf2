# Written by envyvax.inputs.generate_countries.
code: "BLR"
name: "Belarus"
aliases: ["BY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 474000, "5-9": 591000, "10-14": 548000, "15-19": 474000, "20-24": 457000, "25-29": 534000, "30-34": 740000, "35-39": 798000, "40-44": 715000, "45-49": 651000, "50-54": 625000, "55-59": 655000, "60-64": 703000, "65-69": 580000, "70-74": 434000, "75-79": 214000, "80-84": 215000, "85-89": 112000, "90-94": 47000, "95-99": 10000, "100+": 1000}
