# Written by envyvax.inputs.generate_countries.
code: "MLI"
name: "Mali"
aliases: ["ML"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4004000, "5-9": 3436000, "10-14": 2941000, "15-19": 2425000, "20-24": 1891000, "25-29": 1518000, "30-34": 1287000, "35-39": 1111000, "40-44": 907000, "45-49": 688000, "50-54": 503000, "55-59": 371000, "60-64": 289000, "65-69": 226000, "70-74": 161000, "75-79": 96000, "80-84": 40000, "85-89": 10000, "90-94": 1000, "95-99": 0, "100+": 0}
