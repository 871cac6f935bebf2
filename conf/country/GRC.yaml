# Written by envyvax.inputs.generate_countries.
code: "GRC"
name: "Greece"
aliases: ["GR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 433000, "5-9": 484000, "10-14": 551000, "15-19": 548000, "20-24": 558000, "25-29": 533000, "30-34": 549000, "35-39": 667000, "40-44": 782000, "45-49": 781000, "50-54": 802000, "55-59": 725000, "60-64": 681000, "65-69": 611000, "70-74": 570000, "75-79": 455000, "80-84": 373000, "85-89": 229000, "90-94": 93000, "95-99": 19000, "100+": 2000}
