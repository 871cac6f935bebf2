# Written by envyvax.inputs.generate_countries.
code: "YEM"
name: "Yemen"
aliases: ["YE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4714000, "5-9": 4416000, "10-14": 4021000, "15-19": 3560000, "20-24": 3174000, "25-29": 2996000, "30-34": 2575000, "35-39": 2042000, "40-44": 1514000, "45-49": 1118000, "50-54": 854000, "55-59": 639000, "60-64": 473000, "65-69": 345000, "70-74": 257000, "75-79": 166000, "80-84": 83000, "85-89": 29000, "90-94": 6000, "95-99": 1000, "100+": 0}
