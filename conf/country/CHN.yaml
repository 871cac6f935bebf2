# Written by envyvax.inputs.generate_countries.
code: "CHN"
name: "China"
aliases: ["CN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 74790000, "5-9": 90508000, "10-14": 86630000, "15-19": 79508000, "20-24": 81242000, "25-29": 92787000, "30-34": 122804000, "35-39": 107173000, "40-44": 93624000, "45-49": 110518000, "50-54": 120995000, "55-59": 107618000, "60-64": 70194000, "65-69": 74220000, "70-74": 50163000, "75-79": 29930000, "80-84": 19153000, "85-89": 10099000, "90-94": 3315000, "95-99": 580000, "100+": 41000}
