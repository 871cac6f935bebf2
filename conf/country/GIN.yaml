# Written by envyvax.inputs.generate_countries.
code: "GIN"
name: "Guinea"
aliases: ["GN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2097000, "5-9": 1884000, "10-14": 1680000, "15-19": 1466000, "20-24": 1317000, "25-29": 1140000, "30-34": 913000, "35-39": 689000, "40-44": 527000, "45-49": 434000, "50-54": 374000, "55-59": 313000, "60-64": 245000, "65-69": 183000, "70-74": 123000, "75-79": 84000, "80-84": 44000, "85-89": 17000, "90-94": 4000, "95-99": 0, "100+": 0}
