# Written by envyvax.inputs.generate_countries.
code: "PRK"
name: "Dem. People's Republic of Korea"
aliases: ["KP", "North Korea"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1700000, "5-9": 1619000, "10-14": 1602000, "15-19": 1728000, "20-24": 1877000, "25-29": 1992000, "30-34": 1879000, "35-39": 1759000, "40-44": 1624000, "45-49": 1927000, "50-54": 2159000, "55-59": 1709000, "60-64": 1448000, "65-69": 893000, "70-74": 801000, "75-79": 652000, "80-84": 406000, "85-89": 153000, "90-94": 38000, "95-99": 6000, "100+": 1000}
